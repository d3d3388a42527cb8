import type { Logger } from "pino";
import type { Settings } from "../base/index.js";
import { hasSettledAnswers, type Store, storeOn } from "../building/index.js";
import { Hub } from "../live/index.js";
import type { Database } from "../store/index.js";
import { Committer, Importer, Recorder, Settler } from "../writes/index.js";

/** What one process shares among its requests. None of it is state that another process lacks. */
export interface Services extends Store {
  settings: Settings;
  importer: Importer;
  settler: Settler;
  committer: Committer;
  recorder: Recorder;
  hub: Hub;
  logger: Logger;
}

export function createServices(database: Database, settings: Settings, logger: Logger): Services {
  const store = storeOn(database, settings);
  const committer = new Committer(store, (project) =>
    hasSettledAnswers(project, settings) && project.commit.lastChange.models.number < project.commit.number
      ? settler.settleShortly(project.id)
      : settler.settle(project.id),
  );
  const importer: Importer = new Importer(
    store,
    (err, reference) => logger.error({ err, reference }, "import failed"),
    (project) => settler.settle(project),
  );
  const settler = new Settler(database, settings, importer, (err, project) =>
    logger.warn({ err, project }, "settling failed; it will be tried again"),
  );
  const recorder = new Recorder(store, (err) =>
    logger.warn({ err }, "readings were not filed into their series; it will be tried again"),
  );
  const hub = new Hub(store, (err) => logger.warn({ err }, "subscribers cannot be told; it will be tried again"));
  return { ...store, settings, logger, importer, settler, committer, recorder, hub };
}

/** Cuts short whatever is still under way. */
export async function stopServices({ importer, settler, recorder, hub, database }: Services): Promise<void> {
  hub.close();
  await Promise.all([importer.thread.stop(), settler.close(), recorder.close()]);
  await database.close();
}
