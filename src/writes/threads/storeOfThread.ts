import type { Limits } from "../../base/index.js";
import { type Store, storeOn } from "../../building/index.js";
import type { Database } from "../../store/index.js";

/** A thread's memory counts against an import's limit, and what one task reads it holds anyway. */
const MAX_CACHE_MB = 128;

let store: Store | undefined;

/** Tasks come in runs that need the same columns, so a thread keeps its caches until it ends. */
export function storeOfThread(database: Database, limits: Limits): Store {
  store ??= storeOn(database, { ...limits, cacheMb: Math.min(limits.cacheMb, MAX_CACHE_MB) });
  return store;
}
