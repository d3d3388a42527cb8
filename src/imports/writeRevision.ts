import { checkModel } from "../checks/checkModel.js";
import { READER_VERSION, readModel } from "../ifc/readModel.js";
import type { Renames } from "../revisions/lastingIds.js";
import type { FileLimits } from "../step/FileError.js";
import { fileSource } from "../step/source.js";
import { writeSource } from "../store/blobs.js";
import type { Database } from "../store/Database.js";
import type { RevisionContent } from "../store/records.js";
import { allFinished, writeGraph } from "../store/writeGraph.js";
import { numberModel, readPredecessor } from "./numberModel.js";

export interface WriteTask {
  fd: number;
  key: number;
  modelId: string;
  limits: FileLimits;
  renames: Renames;
  /** The key of the revision whose vanished entities may hand on their ids. */
  predecessor?: number;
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
