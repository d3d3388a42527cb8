import DataLoader from "dataloader";
import {
  allReady,
  type Budget,
  type EntityKey,
  type NodeKey,
  revisionKeyOf,
  type SetKey,
  type Soon,
  setKeyOf,
  whenIdle,
} from "../base/index.js";
import type { PropertySet } from "../model/index.js";
import { type Entity, type EntityName, type Sized, textOfEntityName } from "../store/index.js";
import { type Caches, weightOfJson } from "./Caches.js";
import type { GuardedReads } from "./GuardedReads.js";

/** Sends its batch once the request's work has gone as far as it can. */
export const requestLoader = <Key, Value, CacheKey = Key>(
  budget: Budget,
  load: (keys: readonly Key[]) => Promise<Value[]>,
  options?: DataLoader.Options<Key, Value, CacheKey>,
) => new DataLoader(load, { ...options, maxBatchSize: 50_000, batchScheduleFn: (send) => whenIdle(budget, send) });

function allFound<Value>(keys: readonly NodeKey[], found: (Value | undefined)[]): Value[] {
  const missing = keys[found.indexOf(undefined)];
  if (missing !== undefined)
    throw new Error(`The node ${missing} is gone: its revision was swept while it was being read.`);
  return found as Value[];
}

const textOf = ({ revision, localId }: EntityName) => textOfEntityName(revision.key, localId);

/** Entities and sets as their files state them, for one request: from the caches, else read in batches. */
export class StatedNodes {
  private byKey: DataLoader<EntityKey, Entity> | undefined;
  private byName: DataLoader<EntityName, Entity | null, string> | undefined;
  private setsByKey: DataLoader<SetKey, PropertySet> | undefined;

  constructor(
    private readonly reads: GuardedReads,
    private readonly caches: Caches,
    private readonly budget: Budget,
  ) {}

  entity(key: EntityKey): Soon<Entity> {
    const known = this.caches.entities.get(key);
    if (known) return known;
    this.byKey ??= requestLoader(this.budget, async (keys) => (await this.read(keys)).map((sized) => this.keep(sized)));
    return this.byKey.load(key);
  }

  named(name: EntityName): Soon<Entity | null> {
    const key = this.caches.keys.get(textOf(name));
    if (key !== undefined) return this.entity(key);
    this.byName ??= requestLoader(this.budget, (names) => this.readNamed(names), { cacheKeyFn: textOf });
    return this.byName.load(name);
  }

  /** They are not cached, where they would push out what others need. */
  async passing(keys: readonly EntityKey[]): Promise<Entity[]> {
    return (await this.read(keys)).map(([entity]) => entity);
  }

  setsOf({ key, sets = [] }: Entity): Soon<PropertySet[]> {
    return allReady(sets.map((ordinal) => this.set(setKeyOf(revisionKeyOf(key), ordinal))));
  }

  /** Lets go of what was read by key so far. */
  forget(): void {
    this.byKey = undefined;
    this.setsByKey = undefined;
  }

  private set(key: SetKey): Soon<PropertySet> {
    const known = this.caches.sets.get(key);
    if (known) return known;
    this.setsByKey ??= requestLoader(this.budget, (keys) => this.readSets(keys));
    return this.setsByKey.load(key);
  }

  private keep([entity, length]: Sized<Entity>): Entity {
    const { entities, keys } = this.caches;
    const { key, localId } = entity;
    entities.set(key, entity, { size: weightOfJson(length) });
    keys.set(textOfEntityName(revisionKeyOf(key), localId), key, { size: weightOfJson(localId.length) });
    return entity;
  }

  private async read(keys: readonly EntityKey[]): Promise<Sized<Entity>[]> {
    return allFound(keys, await this.reads.entitiesByKey(keys));
  }

  private async readNamed(names: readonly EntityName[]): Promise<(Entity | null)[]> {
    return (await this.reads.entitiesById(names)).map((sized) => (sized ? this.keep(sized) : null));
  }

  private async readSets(keys: readonly SetKey[]): Promise<PropertySet[]> {
    return allFound(keys, await this.reads.sets(keys)).map(([set, length], index) => {
      this.caches.sets.set(keys[index] as SetKey, set, { size: weightOfJson(length) });
      return set;
    });
  }
}
