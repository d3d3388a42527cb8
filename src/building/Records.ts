import type DataLoader from "dataloader";
import type { Budget, EntityKey, PromiseOrValue } from "../base/index.js";
import type { RecordName, Sized } from "../store/index.js";
import { type Caches, requestLoader, weightOfJson } from "./Caches.js";
import type { GuardedReads } from "./GuardedReads.js";

interface Wanted {
  project: string;
  name: RecordName;
  /** Of an entity. One version may be read under its model's key and under its file's. */
  key?: EntityKey;
}

const cacheKeyOf = ({ name, key }: Wanted) => (key === undefined ? name : `${name} ${key}`);

/** Versions of entities, sets and edits, for one request: from the caches, else read in batches. */
export class Records {
  private loader: DataLoader<Wanted, object, string> | undefined;

  constructor(
    private readonly reads: GuardedReads,
    private readonly caches: Caches,
    private readonly budget: Budget,
    /** The texts of records that a commit is about to store. */
    private readonly unsaved?: ReadonlyMap<RecordName, string>,
  ) {}

  get<Value extends object>(wanted: Wanted): PromiseOrValue<Value> {
    const known = this.caches.records.get(cacheKeyOf(wanted));
    if (known) return known as Value;
    const text = this.unsaved?.get(wanted.name);
    if (text !== undefined) return this.keep(wanted, [JSON.parse(text), text.length]) as Value;
    const load = async (all: readonly Wanted[]) =>
      (await this.read(all)).map((one, at) => this.keep(all[at] as Wanted, one));
    this.loader ??= requestLoader(this.budget, load, { cacheKeyFn: cacheKeyOf });
    return this.loader.load(wanted) as Promise<Value>;
  }

  /** For one pass over many. They are not cached, where they would push out what others need. */
  async passing<Value extends object>(all: readonly Wanted[]): Promise<Value[]> {
    return (await this.read(all)).map(([record], index) => withKey(record, all[index] as Wanted) as Value);
  }

  /** Lets go of what was read so far, so that memory does not grow with the rows of a long pass. */
  forget(): void {
    this.loader = undefined;
  }

  private read(all: readonly Wanted[]): Promise<Sized<object>[]> {
    return this.reads.records(all.map(({ project, name }) => `${project}/${name}`));
  }

  private keep(wanted: Wanted, [record, length]: Sized<object>): object {
    this.caches.records.set(cacheKeyOf(wanted), withKey(record, wanted), { size: weightOfJson(length) });
    return record;
  }
}

const withKey = (record: object, { key }: Wanted) => (key === undefined ? record : Object.assign(record, { key }));
