import type { FileLimits, RevisionKey } from "../../base/index.js";
import type { Renames } from "../../identity/index.js";
import { checkModel, fileSource, READER_VERSION, readModel } from "../../read/index.js";
import { allFinished, type Database, type RevisionContent, writeGraph, writeSource } from "../../store/index.js";
import { numberModel, readPredecessor } from "./numberModel.js";

export interface WriteTask {
  fd: number;
  key: RevisionKey;
  modelId: string;
  limits: FileLimits;
  renames: Renames;
  /** The key of the revision whose vanished entities may hand on their ids. */
  predecessor?: RevisionKey;
}

export interface Written {
  content: RevisionContent;
  renames: Renames;
}

const READING_SHARE = 0.2;

/** Reads a file and writes all of its revision, short of publishing it. */
export async function writeRevision(
  database: Database,
  task: WriteTask,
  progress: (fraction: number) => void,
): Promise<Written> {
  const source = fileSource(task.fd);
  const model = await readModel(source, {
    limits: task.limits,
    progress: (fraction) => progress(fraction * READING_SHARE),
  });
  checkModel(model);
  const previous = task.predecessor === undefined ? undefined : await readPredecessor(database, task.predecessor);
  const { numbered, table } = numberModel(model, task.renames, previous);
  await allFinished([
    writeSource(database, task.key, source),
    writeGraph(database, task.key, task.modelId, numbered, (fraction) =>
      progress(READING_SHARE + fraction * (0.99 - READING_SHARE)),
    ),
  ]);
  const { schema, version, authoringTool, entities, findings } = model;
  const content = {
    schema,
    version,
    authoringTool,
    entityCount: entities.length,
    findingCounts: JSON.stringify(findings.counts),
    readerVersion: READER_VERSION,
  };
  return { content, renames: table };
}
