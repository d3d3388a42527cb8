import type { Logger } from "pino";
import type { Settings } from "../base/index.js";
import { Caches, type Store } from "../building/index.js";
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
