import DataLoader from "dataloader";
import {
  allReady,
  groupBy,
  InputError,
  keyOf,
  type Limits,
  revisionKeyOf,
  type Soon,
  whenReady,
} from "../base/index.js";
import { parseEntityId, projectOf } from "../identity/index.js";
import type { PropertySet } from "../model/index.js";
import {
  type BlobName,
  type Blobs,
  type Database,
  type EntityRecord,
  entitiesById,
  entitiesByKey,
  type Project,
  type Revision,
  type Rights,
  readBlobBytes,
  revisionsOfModels,
  type Sized,
  type Snapshot,
  type Snapshots,
  setsByKey,
} from "../store/index.js";
import { type Caches, type Weighed, weightOfJson } from "./Caches.js";

export type Entity = EntityRecord;
export interface Store {
  database: Database;
  snapshots: Snapshots;
  caches: Caches;
  settings: Limits;
}

/**
 * One request's view of the store: the pointers as they were at its start, and loaders that batch its reads.
 * Every way to a project, a model or a revision passes `mayRead`, so this is where the project limit is enforced.
 */
export class Reader {
  private readonly earlier = new Map<number, Revision>();
  private remembered = new Map<string, unknown>();
  private served = 0;

  constructor(
    readonly store: Store,
    private snapshot: Snapshot,
    private readonly rights: Rights,
  ) {}

  /** Reads the pointers anew, as a mutation must before and after its change. */
  async refresh(): Promise<void> {
    for (const [key, revision] of this.snapshot.byKey) this.earlier.set(key, revision);
    this.snapshot = await this.store.snapshots.take();
    this.remembered = new Map();
  }

  mayRead(project: string): boolean {
    return this.rights.projects?.includes(project) ?? true;
  }

  /** Without a project: whether it may write at all. */
  checkMayWrite(project?: string): void {
    if (!this.rights.write) throw new InputError("This token may only read.", "FORBIDDEN");
    if (project !== undefined && !this.mayRead(project))
      throw new InputError("This token is not for that project.", "FORBIDDEN");
  }

  /** Which events may be seen. */
  eventScope(project?: string | null): { projects: string[] | null; last: number } {
    const projects = project == null ? (this.rights.projects ?? null) : this.mayRead(project) ? [project] : [];
    return { projects, last: this.snapshot.lastEvent };
  }

  projects(): Project[] {
    return [...this.snapshot.projects.values()].filter(({ id }) => this.mayRead(id));
  }

  project(id: string): Project | undefined {
    return this.mayRead(id) ? this.snapshot.projects.get(id) : undefined;
  }

  current(modelId: string): Revision | undefined {
    return this.mayRead(projectOf(modelId)) ? this.snapshot.current.get(modelId) : undefined;
  }

  /** Newest first, from the one that is current in this view. */
  async revisions(modelId: string): Promise<Revision[]> {
    const current = this.current(modelId);
    if (!current) return [];
    const loader = this.loader("revisions", async (modelIds: readonly string[]) => {
      const byModel = groupBy(await revisionsOfModels(this.store.database, modelIds), (revision) => revision.modelId);
      return modelIds.map((id) => byModel.get(id) ?? []);
    });
    const earlier = (await loader.load(modelId)).filter(({ number }) => number < current.number);
    for (const revision of earlier) this.earlier.set(revision.key, revision);
    return [current, ...earlier];
  }

  /** The current one if no number is given. */
  revision(modelId: string, number?: number | null): Soon<Revision | undefined> {
    const current = this.current(modelId);
    if (number == null || current?.number === number) return current;
    return this.revisions(modelId).then((all) => all.find((revision) => revision.number === number));
  }

  revisionOf(entityKey: number): Revision {
    const key = revisionKeyOf(entityKey);
    return (this.snapshot.byKey.get(key) ?? this.earlier.get(key)) as Revision;
  }

  lastingIdOf({ key, localId }: Entity): string {
    return `${this.revisionOf(key).modelId}/${localId}`;
  }

  idOf(entity: Entity): string {
    const { modelId, number } = this.revisionOf(entity.key);
    return `${modelId}/${entity.localId}${this.snapshot.current.get(modelId)?.number === number ? "" : `@${number}`}`;
  }

  entity(key: number): Soon<Entity> {
    this.spend(1);
    return (
      this.store.caches.entities.get(key) ??
      this.loader("entities", (keys: readonly number[]) => this.readEntities(keys)).load(key)
    );
  }

  entities(keys: readonly number[]): Soon<Entity[]> {
    return allReady(keys.map((key) => this.entity(key)));
  }

  /** What an entity's link leads to. */
  linked(entity: Entity, ordinal: number | undefined): Soon<Entity> | null {
    return ordinal === undefined ? null : this.entity(keyOf(revisionKeyOf(entity.key), ordinal));
  }

  allLinked(entity: Entity, ordinals: readonly number[] = []): Soon<Entity[]> {
    return this.entities(keysIn(entity, ordinals));
  }

  entityById(id: string): Soon<Entity | null> {
    const parsed = parseEntityId(id);
    if (!parsed) return null;
    return whenReady(this.revision(parsed.modelId, parsed.revision), (revision) => {
      if (!revision) return null;
      const name = `${revision.key}/${parsed.localId}`;
      const key = this.store.caches.keys.get(name);
      return key === undefined
        ? this.loader("ids", (names: readonly string[]) => this.readIds(names)).load(name)
        : this.entity(key);
    });
  }

  /** Merged, by name. */
  setsOf(entity: Entity): Soon<PropertySet[]> {
    const load = (key: number) => this.loader("sets", (keys: readonly number[]) => this.readSets(keys)).load(key);
    return allReady(keysIn(entity, entity.sets).map((key) => this.store.caches.sets.get(key) ?? load(key)));
  }

  blob<Name extends keyof Blobs>(revision: Revision, name: Name): Promise<Blobs[Name]> {
    return this.derive(`${revision.key} ${name}`, async () => {
      const loader = this.loader(
        "blobs",
        (names: readonly BlobName[]) => readBlobBytes(this.store.database, names),
        false,
      );
      const text = String(await loader.load({ revision: revision.key, name }));
      return [JSON.parse(text), weightOfJson(text.length)];
    });
  }

  /** Made once for this request, and kept for others while there is room. The key must name all that it depends on. */
  derive<Value extends object>(key: string, make: () => Promise<Weighed<Value>>): Promise<Value> {
    return this.once(key, () => this.store.caches.derive(key, make));
  }

  /** Made once for this request. */
  once<Value>(key: string, make: () => Value): Value {
    if (!this.remembered.has(key)) this.remembered.set(key, make());
    return this.remembered.get(key) as Value;
  }

  loader<Key, Value>(
    name: string,
    load: (keys: readonly Key[]) => Promise<Value[]>,
    cache = true,
  ): DataLoader<Key, Value> {
    return this.once(name, () => new DataLoader(load, { cache, maxBatchSize: 50_000 }));
  }

  /** Counts what an answer holds; a query's cost cannot foresee how long the lists without pages are. */
  spend(objects: number): void {
    this.served += objects;
    const limit = this.store.settings.resultObjects;
    if (this.served > limit)
      throw new InputError(
        `The answer would hold more than ${limit} objects (PLENUM_MAX_RESULT_OBJECTS). Ask for smaller pages.`,
      );
  }

  /** Lets go of the entities and sets read so far, so that an export's memory does not grow with its rows. */
  forgetEntities(): void {
    for (const name of ["entities", "sets"]) this.remembered.delete(name);
    this.served = 0;
  }

  private keep(records: Sized<Entity>[]): Entity[] {
    const { entities, keys } = this.store.caches;
    return records.map(([entity, length]) => {
      entities.set(entity.key, entity, { size: weightOfJson(length) });
      keys.set(`${revisionKeyOf(entity.key)}/${entity.localId}`, entity.key, {
        size: weightOfJson(entity.localId.length),
      });
      return entity;
    });
  }

  private async readEntities(keys: readonly number[]): Promise<Entity[]> {
    const found = new Map(
      this.keep(await entitiesByKey(this.store.database, keys)).map((entity) => [entity.key, entity]),
    );
    return keys.map((key) => found.get(key) ?? gone(key));
  }

  private async readIds(names: readonly string[]): Promise<(Entity | null)[]> {
    const wanted = names.map((name) => {
      const revision = this.revisionOf(keyOf(Number.parseInt(name, 10), 0));
      return [revision.modelId + name.slice(name.indexOf("/")), revision.key] as const;
    });
    const entities = this.keep(await entitiesById(this.store.database, wanted));
    const found = new Map(entities.map((entity) => [`${revisionKeyOf(entity.key)}/${entity.localId}`, entity]));
    return names.map((name) => found.get(name) ?? null);
  }

  private async readSets(keys: readonly number[]): Promise<PropertySet[]> {
    const found = await setsByKey(this.store.database, keys);
    return keys.map((key) => {
      const [set, length] = found.get(key) ?? gone(key);
      this.store.caches.sets.set(key, set, { size: weightOfJson(length) });
      return set;
    });
  }
}

export function keysIn(entity: { key: number }, ordinals: readonly number[] = []): number[] {
  const base = keyOf(revisionKeyOf(entity.key), 0);
  return ordinals.map((ordinal) => base + ordinal);
}

function gone(key: number): never {
  throw new Error(`The node ${key} is gone: its revision was swept while it was being read.`);
}
