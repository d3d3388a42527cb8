import { batchesOf, type EntityKey } from "../base/index.js";
import type { Reader } from "../building/index.js";
import type { Entity } from "../store/index.js";

const BATCH_ROWS = 500;

/** Reads entities a batch at a time, and lets go of each batch before the next. */
export async function* entityBatches(reader: Reader, keys: readonly EntityKey[]): AsyncGenerator<Entity[]> {
  for (const batch of batchesOf(keys, BATCH_ROWS)) {
    reader.forgetEntities();
    await reader.budget.pace();
    yield await reader.entities(batch);
  }
}
