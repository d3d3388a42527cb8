import type { Progress } from "../../base/index.js";
import { readerOfFiles, type Store } from "../../building/index.js";
import { checkModel, fileSource, READER_VERSION, readModel } from "../../read/index.js";
import { type ProjectFacts, type RevisionContent, writeBlocks, writeSource } from "../../store/index.js";
import { modelFactsOf } from "../commits/index.js";
import { FileTableWriter, type PreviousFile } from "./FileTableWriter.js";
import { fileBlobsOf } from "./fileBlobsOf.js";
import { type IdChange, type Naming, prepareNaming } from "./naming.js";
import { carryLibrary, numberModel } from "./numberModel.js";

export interface WriteTask {
  fd: number;
  prefix: string;
  modelId: string;
  previous?: PreviousFile;
  naming: Naming;
  /** Ids that something hangs on, whether or not the file has them. */
  otherIds?: string[];
}

export interface Written {
  content: RevisionContent;
  change?: IdChange;
}

const READING_SHARE = 0.6;

/** Waits for all, so that nothing is still writing when a failure is reported. */
async function allFinished(work: Promise<unknown>[]): Promise<void> {
  const failed = (await Promise.allSettled(work)).find((outcome) => outcome.status === "rejected");
  if (failed) throw failed.reason;
}

/** Reads a file and writes all of its revision, short of committing it. Null if there is nothing to change. */
export async function writeFile(store: Store, task: WriteTask, progress: Progress): Promise<Written | null> {
  const { database } = store;
  const { prefix, previous, otherIds = [] } = task;
  const reader = readerOfFiles(store);
  let name = await prepareNaming(database, task.modelId, task.naming);
  if (!name) return null;
  const source = fileSource(task.fd);
  // The source is packed on another core while the file is read. That of a file which is refused is left to the sweep.
  const stopping = new AbortController();
  const storing = writeSource(database, prefix, source, stopping.signal);
  storing.catch(() => {});
  try {
    const model = await readModel(source, {
      limits: store.settings,
      progress: (fraction) => progress(fraction * READING_SHARE),
    });
    checkModel(model);
    const { ids, change } = name(model.entities);
    // The ledger is large, and need not be held while the rest is written.
    name = null;
    const old = previous && reader.asStated(previous.revision);
    if (old && previous.hasLibrary) model.library = carryLibrary(model, await reader.fileData(old, "library"));
    const numbered = numberModel(model, ids, old && (await reader.idOrderOf(old)), otherIds);
    const table = await new FileTableWriter(database, reader, prefix, numbered, previous).write((fraction) =>
      progress(READING_SHARE + fraction * (1 - READING_SHARE)),
    );
    await allFinished([storing, writeBlocks(database, fileBlobsOf(prefix, numbered))]);
    const { schema, version, authoringTool, entities, findings, hasShapes } = model;
    const told = { schema, version, authoringTool, hasShapes, entityCount: entities.length };
    const stored = { readerVersion: READER_VERSION, size: numbered.ids.length, prefix, table };
    return { content: { ...told, ...stored, findingCounts: findings.counts }, change };
  } finally {
    stopping.abort();
    await storing.catch(() => {});
  }
}

/** What the next file of a model can build on. */
export function previousFileOf(facts: ProjectFacts, modelId: string): PreviousFile | undefined {
  const revision = modelFactsOf(facts, modelId)?.revision;
  if (!revision) return undefined;
  const hasLibrary = revision.number > 0 && !facts.historyStart?.prunedFiles.includes(revision.fileKey);
  return { revision, hasLibrary, hasCells: hasLibrary && revision.readerVersion === READER_VERSION };
}
