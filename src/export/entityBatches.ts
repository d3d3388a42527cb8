import { batchesOf, type EntityKey } from "../base/index.js";
import type { Reader } from "../building/index.js";
import type { Entity } from "../store/index.js";

const BATCH_ROWS = 1000;

/** Gives each batch's result in turn. Neo4j reads the next while the caller works on this one. */
export async function* readAhead<Batch, Result>(
  batches: Iterable<Batch>,
  read: (batch: Batch) => Promise<Result>,
): AsyncGenerator<Result> {
  let ready: Promise<Result> | undefined;
  for (const batch of batches) {
    const result = await ready;
    const isFirst = !ready;
    ready = read(batch);
    // A caller that stops early never looks at it.
    ready.catch(() => {});
    if (!isFirst) yield result as Result;
  }
  if (ready) yield await ready;
}

/** Reads entities a batch at a time, and lets go of each batch after its turn. */
export async function* entityBatches(reader: Reader, keys: readonly EntityKey[]): AsyncGenerator<Entity[]> {
  for await (const entities of readAhead(batchesOf(keys, BATCH_ROWS), (batch) => reader.passingEntities(batch))) {
    reader.records.forget();
    await reader.budget.pace();
    yield entities;
  }
}
