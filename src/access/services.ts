import type { Logger } from "pino";
import type { Settings } from "../base/index.js";
import { type Store, storeOn } from "../building/index.js";
import { projectOf } from "../identity/index.js";
import { Hub } from "../live/index.js";
import type { Database } from "../store/index.js";
import { Editor, Importer, Recorder, Settler } from "../writes/index.js";

/** What one process shares among its requests. None of it is state that another process lacks. */
export interface Services extends Store {
  settings: Settings;
  importer: Importer;
  settler: Settler;
  editor: Editor;
  recorder: Recorder;
  hub: Hub;
  logger: Logger;
}

export function createServices(database: Database, settings: Settings, logger: Logger): Services {
  const store = storeOn(database, settings);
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
  const recorder = new Recorder(store, (err) =>
    logger.warn({ err }, "readings were not filed into their series; it will be tried again"),
  );
  const hub = new Hub(store, (err) => logger.warn({ err }, "subscribers cannot be told; it will be tried again"));
  return { ...store, settings, logger, importer, settler, editor, recorder, hub };
}

/** Cuts short whatever is still under way. */
export async function stopServices({ importer, settler, recorder, hub, database }: Services): Promise<void> {
  hub.close();
  await Promise.all([importer.thread.stop(), settler.close(), recorder.close()]);
  await database.close();
}
