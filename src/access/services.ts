import type { Logger } from "pino";
import type { Settings } from "../base/index.js";
import { Caches, type Store } from "../building/index.js";
import { projectOf } from "../identity/index.js";
import { type Database, Snapshots } from "../store/index.js";
import { Importer, Settler } from "../writes/index.js";

/** What one process shares among its requests. None of it is state that another process lacks. */
export interface Services extends Store {
  settings: Settings;
  importer: Importer;
  settler: Settler;
  logger: Logger;
}

export function createServices(database: Database, settings: Settings, logger: Logger): Services {
  const importer: Importer = new Importer(
    database,
    settings,
    (err, reference) => logger.error({ err, reference }, "import failed"),
    (modelId) => settler.settle(projectOf(modelId)),
  );
  const settler = new Settler(database, settings, importer, (err, project) =>
    logger.warn({ err, project }, "settling failed; it will be tried again"),
  );
  return {
    database,
    settings,
    logger,
    importer,
    settler,
    snapshots: new Snapshots(database),
    caches: new Caches(settings.cacheMb),
  };
}

/** Cuts short whatever is still under way. */
export async function stopServices({ importer, settler, database }: Services): Promise<void> {
  await Promise.all([importer.thread.stop(), settler.close()]);
  await database.close();
}
