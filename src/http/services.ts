import type { FastifyReply, FastifyRequest } from "fastify";
import type { Logger } from "pino";
import type { Settings } from "../base/index.js";
import { Caches, type Reader, type Store } from "../building/index.js";
import { type Database, Snapshots } from "../store/index.js";
import { Importer } from "../writes/index.js";

/** What one process shares among its requests. None of it is state that another process lacks. */
export interface Services extends Store {
  settings: Settings;
  importer: Importer;
  logger: Logger;
}

export function createServices(database: Database, settings: Settings, logger: Logger): Services {
  const importer = new Importer(database, settings, (err, reference) =>
    logger.error({ err, reference }, "import failed"),
  );
  return {
    database,
    settings,
    logger,
    importer,
    snapshots: new Snapshots(database),
    caches: new Caches(settings.cacheMb),
  };
}

/** The reader of a request that was let in. */
export type ReaderOf = (request: FastifyRequest) => Reader;

export const BOOKMARK_HEADER = "plenum-bookmark";

/** A client that sends this back sees its own write, through whichever process and cluster member. */
export async function sendBookmark(reply: FastifyReply, database: Database): Promise<void> {
  reply.header(BOOKMARK_HEADER, (await database.bookmarks()).join(" "));
}
