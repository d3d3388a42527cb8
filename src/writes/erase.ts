import { readerOn, type Store } from "../building/index.js";
import { changeStore, drain, type ProjectFacts } from "../store/index.js";
import { dropModelGraph } from "./graph/index.js";
import type { Recorder } from "./readings/index.js";

/** Removes a project for good, with its history and readings. False if there is none. One that is cut short can be run again. */
export async function erase(store: Store, recorder: Recorder, project: string): Promise<boolean> {
  const { database } = store;
  const run = database.write.bind(database);
  const [begun] = await changeStore(database, (within) => within<{ facts: string }>("erase/begin", { project }));
  if (!begun) return false;
  // Readings that wait in the log are filed first, or they would bring their series back.
  const newEpoch = async () => recorder.reshape(await readerOn(store), async () => async () => {});
  await newEpoch();
  await drain(run, "erase/series", { project });
  await newEpoch();
  await run("sweep/model", { project, modelId: null });
  const { models }: ProjectFacts = JSON.parse(begun.facts);
  for (const { revision } of models)
    await dropModelGraph({ drain: (statement, parameters) => drain(run, statement, parameters) }, revision.modelKey);
  await drain(run, "erase/log", { project });
  await drain(run, "sweep/blocks", { prefix: `${project}/`, kept: null });
  await run("erase/finish", { project });
  return true;
}
