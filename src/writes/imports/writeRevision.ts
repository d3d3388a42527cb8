import type { FileLimits, RevisionKey } from "../../base/index.js";
import { checkModel, fileSource, READER_VERSION, readModel } from "../../read/index.js";
import { allFinished, type Database, type RevisionContent, writeGraph, writeSource } from "../../store/index.js";
import { type IdChange, type Naming, prepareNaming } from "./naming.js";
import { numberModel } from "./numberModel.js";

export interface WriteTask {
  fd: number;
  key: RevisionKey;
  modelId: string;
  limits: FileLimits;
  naming: Naming;
}

export interface Written {
  content: RevisionContent;
  change?: IdChange;
}

const READING_SHARE = 0.2;

/** Reads a file and writes all of its revision, short of publishing it. Null if there is nothing to change. */
export async function writeRevision(
  database: Database,
  task: WriteTask,
  progress: (fraction: number) => void,
): Promise<Written | null> {
  let name = await prepareNaming(database, task.modelId, task.naming);
  if (!name) return null;
  const source = fileSource(task.fd);
  const model = await readModel(source, {
    limits: task.limits,
    progress: (fraction) => progress(fraction * READING_SHARE),
  });
  checkModel(model);
  const { ids, change } = name(model.entities);
  // The ledger is large, and need not be held while the graph is written.
  name = null;
  const numbered = numberModel(model, ids);
  await allFinished([
    writeSource(database, task.key, source),
    writeGraph(database, task.key, task.modelId, numbered, (fraction) =>
      progress(READING_SHARE + fraction * (0.99 - READING_SHARE)),
    ),
  ]);
  const { schema, version, authoringTool, entities, findings, hasShapes } = model;
  const content = {
    schema,
    version,
    authoringTool,
    entityCount: entities.length,
    findingCounts: JSON.stringify(findings.counts),
    hasShapes,
    readerVersion: READER_VERSION,
  };
  return { content, change };
}
