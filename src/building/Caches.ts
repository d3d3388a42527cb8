import { LRUCache } from "lru-cache";
import { BudgetError, type EntityKey, type SetKey } from "../base/index.js";
import type { EditBatch, PropertySet } from "../model/index.js";
import type { Entity } from "../store/index.js";
import { EditLog } from "./edits/index.js";

/** About how many bytes of heap a character of JSON takes once it is parsed. */
const BYTES_PER_CHARACTER = 2;
export const weightOfJson = (length: number): number => 100 + length * BYTES_PER_CHARACTER;

const WISHES_BEFORE_MAKING = 3;
/** In a smaller cache it would be pushed out and made again. */
const MEGABYTES_FOR_MAKING = 64;

/** Every answer about a project needs its edits, so their logs are kept however small the caches are. */
const LEAST_EDIT_BYTES = 128 * 2 ** 20;

export type Weighed<Value> = [value: Value, bytes: number];

/**
 * What the requests of one process share, within one bound on memory. Every key holds a revision's key,
 * and a project's version where models are joined, so an entry is never out of date.
 */
export class Caches {
  readonly entities: LRUCache<EntityKey, Entity>;
  /** From `revisionKey/localId` to an entity's key. */
  readonly keys: LRUCache<string, EntityKey>;
  readonly sets: LRUCache<SetKey, PropertySet>;
  private readonly editLogs: LRUCache<string, EditLog>;
  private readonly derived: LRUCache<string, object>;
  private readonly demand = new LRUCache<string, number>({
    maxSize: 2 ** 20,
    sizeCalculation: (_, key) => key.length + 100,
  });
  private readonly making = new Map<string, Promise<object>>();

  constructor(private readonly megabytes: number) {
    const share = (fraction: number) => ({ maxSize: Math.max(1, Math.floor(megabytes * 2 ** 20 * fraction)) });
    // The log of readings has the rest.
    this.entities = new LRUCache(share(0.2));
    this.keys = new LRUCache(share(0.05));
    this.sets = new LRUCache(share(0.2));
    this.derived = new LRUCache(share(0.35));
    this.editLogs = new LRUCache({ maxSize: Math.max(LEAST_EDIT_BYTES, share(0.25).maxSize) });
  }

  get bytes(): number {
    return [this.entities, this.keys, this.sets, this.derived, this.editLogs].reduce(
      (sum, cache) => sum + cache.calculatedSize,
      0,
    );
  }

  /** As far as this process has read it. */
  editLogOf(project: string): EditLog {
    return this.editLogs.get(project) ?? this.addEdits(project, new EditLog(), 0, []);
  }

  addEdits(project: string, log: EditLog, after: number, batches: readonly EditBatch[]): EditLog {
    log.append(after, batches);
    // An entry is weighed only when it is new.
    this.editLogs.delete(project);
    this.editLogs.set(project, log, { size: Math.min(log.bytes, this.editLogs.maxSize) });
    return log;
  }

  /** Takes out something that a newer one is about to be made from. */
  take<Value extends object>(key: string): Value | undefined {
    const value = this.derived.get(key);
    this.derived.delete(key);
    return value as Value | undefined;
  }

  /** Counts a wish for something that is costly to make, and tells whether it is by now worth making and keeping. */
  isInDemand(key: string): boolean {
    const wishes = (this.demand.get(key) ?? 0) + 1;
    this.demand.set(key, wishes);
    return wishes > WISHES_BEFORE_MAKING && this.megabytes >= MEGABYTES_FOR_MAKING;
  }

  async derive<Value extends object>(key: string, make: () => Promise<Weighed<Value>>): Promise<Value> {
    if (!this.megabytes) return (await make())[0];
    const known = this.derived.get(key);
    if (known) return known as Value;
    return this.share(key, async () => {
      const [value, bytes] = await make();
      this.derived.set(key, value, { size: Math.ceil(bytes) + weightOfJson(key.length) });
      return value;
    });
  }

  /** Requests that want the same at the same time share one call of `make`. */
  share<Value extends object>(key: string, make: () => Promise<Value>): Promise<Value> {
    const shared = this.making.get(key) as Promise<Value> | undefined;
    // The request that makes it may run out of budget, or lose its client. Then one that waited takes over.
    if (shared)
      return shared.catch((error) => (error instanceof BudgetError ? this.share(key, make) : Promise.reject(error)));
    const made = make().finally(() => this.making.delete(key));
    this.making.set(key, made);
    return made;
  }
}
