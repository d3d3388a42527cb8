import DataLoader from "dataloader";
import { LRUCache } from "lru-cache";
import { type Budget, BudgetError, type PromiseOrValue, whenIdle } from "../base/index.js";
import type { Commit } from "../store/index.js";
import type { ColumnTable } from "./record/index.js";

/** About how many bytes of heap a character of JSON takes once it is parsed. */
const BYTES_PER_CHARACTER = 2;

export const weightOfJson = (length: number): number => 100 + length * BYTES_PER_CHARACTER;

/** Of PLENUM_CACHE_MB. The log of readings has the other fifth. */
const SHARES = { columns: 0.35, records: 0.2, results: 0.25 };
/** Every answer starts from columns, so this much of them is kept however small the caches are. */
const LEAST_COLUMN_BYTES = 128 * 2 ** 20;

export type Weighed<Value> = [value: Value, bytes: number];

export type Maker<Value> = () => Promise<Weighed<Value>>;
type Shelf = "columns" | "results";

/**
 * What the requests of one process share. A key names all that its value rests on, by names and stamps that are never
 * used again, so an entry is never out of date.
 */
export class Caches {
  readonly records: LRUCache<string, object>;
  /** By project: its table as of the newest commit that this process has read, to go on from. */
  readonly newestTables = new LRUCache<string, { commit: Commit; table: ColumnTable }>({
    maxSize: 50_000,
    sizeCalculation: ({ commit, table }) => 1 + table.size + commit.checkpoint.cells,
  });
  private readonly shelves: Record<Shelf, LRUCache<string, object>>;
  private readonly making = new Map<string, Promise<object>>();

  constructor(megabytes: number) {
    const cache = (share: number, least = 1) =>
      new LRUCache<string, object>({ maxSize: Math.max(least, Math.floor(megabytes * 2 ** 20 * share)) });
    this.records = cache(SHARES.records);
    this.shelves = { columns: cache(SHARES.columns, LEAST_COLUMN_BYTES), results: cache(SHARES.results) };
  }

  get bytes(): number {
    return this.records.calculatedSize + this.shelves.columns.calculatedSize + this.shelves.results.calculatedSize;
  }

  /** Requests that want the same at the same time share one call of `make`. */
  async get<Value extends object>(key: string, make: Maker<Value>, shelf: Shelf = "results"): Promise<Value> {
    const known = this.shelves[shelf].get(key);
    if (known) return known as Value;
    const shared = this.making.get(key) as Promise<Value> | undefined;
    // The request that makes it may run out of budget, or lose its client. Then one that waited takes over.
    const takeOver = (error: unknown) =>
      error instanceof BudgetError ? this.get(key, make, shelf) : Promise.reject(error);
    if (shared) return shared.catch(takeOver);
    const made = make()
      .then(([value, bytes]) => {
        this.shelves[shelf].set(key, value, { size: Math.ceil(bytes) + weightOfJson(key.length) });
        return value;
      })
      .finally(() => this.making.delete(key));
    this.making.set(key, made);
    return made;
  }
}

/** Sends its batch once the request's work has gone as far as it can. */
export const requestLoader = <Key, Value, CacheKey = Key>(
  budget: Budget,
  load: (keys: readonly Key[]) => Promise<Value[]>,
  options?: DataLoader.Options<Key, Value, CacheKey>,
) => new DataLoader(load, { ...options, maxBatchSize: 50_000, batchScheduleFn: (send) => whenIdle(budget, send) });

/** What one request has worked out, in front of what its process shares. */
export class RequestCache {
  private readonly values = new Map<string, unknown>();

  constructor(
    readonly shared: Caches,
    private readonly budget: Budget,
  ) {}

  /** Made once for this request. */
  once<Value>(key: string, make: () => Value): Value {
    if (!this.values.has(key)) this.values.set(key, make());
    return this.values.get(key) as Value;
  }

  /** As `once`, but with no promise once it is there. A page asks for each row, and each promise would slow GraphQL down. */
  atHand<Value>(key: string, make: () => Promise<Value>): PromiseOrValue<Value> {
    return this.once<PromiseOrValue<Value>>(key, () =>
      make().then((value) => {
        this.values.set(key, value);
        return value;
      }),
    );
  }

  /** Made once for this request, and kept for others while there is room. The value must not hold on to the request. */
  get<Value extends object>(key: string, make: Maker<Value>, shelf?: Shelf): Promise<Value> {
    return this.once(key, () => this.shared.get(key, make, shelf));
  }

  loader<Key, Value>(
    name: string,
    load: (keys: readonly Key[]) => Promise<Value[]>,
    cache = true,
  ): DataLoader<Key, Value> {
    return this.once(name, () => requestLoader(this.budget, load, { cache }));
  }
}
