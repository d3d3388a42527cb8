import type { Logger } from "pino";
import type { Settings } from "../base/index.js";
import { Caches, type Store } from "../building/index.js";
import { projectOf } from "../identity/index.js";
import { type Database, Snapshots } from "../store/index.js";
import { Editor, Importer, Settler } from "../writes/index.js";

/** What one process shares among its requests. None of it is state that another process lacks. */
export interface Services extends Store {
  settings: Settings;
  importer: Importer;
  settler: Settler;
  editor: Editor;
  logger: Logger;
}

export function createServices(database: Database, settings: Settings, logger: Logger): Services {
  const store = { database, settings, snapshots: new Snapshots(database), caches: new Caches(settings.cacheMb) };
  const editor = new Editor(store, (project, isShaping) =>
    isShaping ? settler.settle(project) : settler.settleShortly(project),
  );
  const importer: Importer = new Importer(
    database,
    settings,
    (err, reference) => logger.error({ err, reference }, "import failed"),
    async (modelId) => {
      const project = projectOf(modelId);
      await editor
        .judge(project)
        .catch((err) => logger.warn({ err, project }, "edits were not compared with the import; settling will"));
      settler.settle(project);
    },
  );
  const settler = new Settler(database, settings, importer, (err, project) =>
    logger.warn({ err, project }, "settling failed; it will be tried again"),
  );
  return { ...store, logger, importer, settler, editor };
}

/** Cuts short whatever is still under way. */
export async function stopServices({ importer, settler, database }: Services): Promise<void> {
  await Promise.all([importer.thread.stop(), settler.close()]);
  await database.close();
}
