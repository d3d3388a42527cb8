import type { EntityKey, Limits, PromiseOrValue, RevisionKey } from "../base/index.js";
import {
  allReady,
  Budget,
  entityKeyOf,
  InputError,
  isPresent,
  keyBeside,
  ordinalOf,
  revisionKeyOf,
  whenReady,
} from "../base/index.js";
import { parseEntityId, projectOf } from "../identity/index.js";
import type { PropertySet } from "../model/index.js";
import {
  type Database,
  type Entity,
  type EventScope,
  emptyProject,
  fileBlockName,
  type HistoryStart,
  type LogState,
  type ModelEventKind,
  PooledReads,
  type Project,
  ReadingLog,
  type RecordName,
  type Revision,
  type Rights,
  type Snapshot,
  Snapshots,
  snapshotOf,
  snapshotWith,
} from "../store/index.js";
import { Caches, RequestCache } from "./Caches.js";
import { Columns, isShown, type Unsaved } from "./Columns.js";
import { GuardedReads } from "./GuardedReads.js";
import { IdOrder, sortedByIds } from "./IdOrder.js";
import { Notices } from "./Notices.js";
import { Permissions } from "./Permissions.js";
import { Records } from "./Records.js";
import type { FileBlobs } from "./record/index.js";

export interface Store {
  database: Database;
  snapshots: Snapshots;
  caches: Caches;
  readingLog: ReadingLog;
  pooledReads: PooledReads;
  settings: Limits;
}

export const storeOn = (database: Database, settings: Limits): Store => ({
  database,
  settings,
  snapshots: new Snapshots(database),
  caches: new Caches(settings.cacheMb),
  readingLog: new ReadingLog(database, settings.cacheMb),
  pooledReads: new PooledReads(database),
});

/** The store as it is now, with all rights, for work that no caller waits for. */
export const readerOn = async (store: Store): Promise<Reader> =>
  new Reader(store, await store.snapshots.take(), { write: false });

/** One that sees no project, for files that no commit has made visible yet. */
export function readerOfFiles(store: Store): Reader {
  const state = { version: 0, lastEvent: 0, tokens: [], webhookIds: [], readings: { last: 0, filed: 0, epoch: 0 } };
  return new Reader(store, snapshotOf(state, []), { write: false });
}

export const historyNotKept = (project: string, { at }: HistoryStart) =>
  new InputError(`The history of ${project} is kept from ${at} on.`, "HISTORY_NOT_KEPT");

/**
 * The building as one request sees it: one commit of each project that the caller may read. Every way to a project, a model
 * or an entity starts here, so this is where the project limit is enforced.
 */
export class Reader {
  readonly limits: Limits;
  readonly notices = new Notices();
  readonly may: Permissions;
  readonly reads: GuardedReads;
  readonly records: Records;
  cache!: RequestCache;
  columns!: Columns;
  readonly #store: Store;
  /** Those that the request has met, beside the current ones. */
  private readonly otherRevisions = new Map<RevisionKey, Revision>();

  constructor(
    store: Store,
    private snapshot: Snapshot,
    private readonly rights: Rights,
    readonly budget = new Budget(),
    private readonly unsaved?: Unsaved,
  ) {
    this.#store = store;
    this.limits = store.settings;
    this.may = new Permissions(rights, snapshot.past !== undefined);
    this.reads = new GuardedReads(store, this.may, () => this.logState, budget);
    this.records = new Records(this.reads, store.caches, budget, unsaved?.records);
    this.startAfresh();
  }

  private startAfresh(): void {
    this.cache = new RequestCache(this.#store.caches, this.budget);
    const commitOf = (id: string) => this.projectOrEmpty(id).commit;
    this.columns = new Columns(this.reads, this.cache, this.budget, commitOf, this.unsaved);
  }

  /** Moves on to the newest commits, as a mutation must before and after its change. */
  async refresh(taking: Promise<Snapshot> = this.#store.snapshots.take()): Promise<void> {
    const snapshot = await taking;
    for (const [key, revision] of this.snapshot.byKey)
      if (!snapshot.byKey.has(key)) this.otherRevisions.set(key, revision);
    this.snapshot = snapshot;
    this.startAfresh();
  }

  /** A reader with the same rights and budget, for which one project is in another state. What it notices is dropped. */
  at(project: Project, unsaved?: Unsaved): Reader {
    return new Reader(this.#store, snapshotWith(this.snapshot, project), this.rights, this.budget, unsaved);
  }

  /** The instant that it reads, unless that is now. */
  get pastTime(): number | undefined {
    return this.snapshot.past?.time;
  }

  get logState(): LogState {
    return this.snapshot.readings;
  }

  /** Rises with every change but added readings. */
  get storeVersion(): number {
    return this.snapshot.version;
  }

  /** Which events may be seen. */
  eventScope(project: string | null | undefined, kinds: ModelEventKind[]): EventScope {
    const projects = project == null ? this.may.projects : this.may.mayRead(project) ? [project] : [];
    const until = this.pastTime === undefined ? null : new Date(this.pastTime).toISOString();
    return { projects, kinds, last: this.snapshot.lastEvent, until };
  }

  /** The past never falls back on today, nor passes for empty where it is only unknown. */
  private checkKept(project: string): void {
    const start = this.snapshot.past?.unkept.get(project);
    if (start) throw historyNotKept(project, start);
  }

  /** Those that have a model. */
  projects(): Project[] {
    for (const id of this.snapshot.past?.unkept.keys() ?? []) this.checkKept(id);
    return this.keptProjects();
  }

  /** As `projects`, less those whose history does not reach back to the instant that is read. */
  keptProjects(): Project[] {
    return [...this.snapshot.projects.values()].filter(({ id, revisions }) => revisions.length && this.may.mayRead(id));
  }

  /** Undefined unless it has a model. */
  project(id: string): Project | undefined {
    const project = this.projectOrEmpty(id);
    return project.revisions.length ? project : undefined;
  }

  /** A project with no model may still have a history. One that the caller may not read has none. */
  projectOrEmpty(id: string): Project {
    this.checkKept(id);
    return (this.may.mayRead(id) && this.snapshot.projects.get(id)) || emptyProject(id);
  }

  current(modelId: string): Revision | undefined {
    const project = projectOf(modelId);
    this.checkKept(project);
    return this.may.mayRead(project) ? this.snapshot.current.get(modelId) : undefined;
  }

  /** The same revision, to be read as its file states it. */
  asStated(revision: Revision): Revision {
    const key = revision.fileKey;
    if (!this.otherRevisions.has(key)) this.otherRevisions.set(key, { ...revision, key });
    return this.otherRevisions.get(key) as Revision;
  }

  /** Newest first, from the current one. */
  async revisions(modelId: string): Promise<Revision[]> {
    const current = this.current(modelId);
    if (!current) return [];
    const { id, facts } = this.projectOrEmpty(projectOf(modelId));
    const pruned = new Set(facts.historyStart?.prunedFiles);
    const earlier = (await this.columns.list(id, "formerRevisions"))
      .filter(isPresent)
      .filter((each) => each.modelId === modelId && each.generation === current.generation)
      .filter(({ number }) => number < current.number);
    // Of a source that was read twice, the later reading counts.
    const latest = [...new Map(earlier.map((each) => [each.number, each])).values()];
    const kept = latest.filter(({ fileKey }) => !pruned.has(fileKey)).sort((a, b) => b.number - a.number);
    return [current, ...kept.map((revision) => this.asStated(revision))];
  }

  /** The current one if no number is given. */
  revision(modelId: string, number?: number | null): PromiseOrValue<Revision | undefined> {
    const current = this.current(modelId);
    if (number == null || current?.number === number) return current;
    return this.revisions(modelId).then((all) => all.find((revision) => revision.number === number));
  }

  revisionOf(key: EntityKey): Revision {
    const revision = this.snapshot.byKey.get(revisionKeyOf(key)) ?? this.otherRevisions.get(revisionKeyOf(key));
    if (!revision || (this.rights.projects && !this.may.mayRead(projectOf(revision.modelId))))
      throw new Error(`The entity ${key} was asked for past the rights check.`);
    return revision;
  }

  lastingIdOf({ key, localId }: Pick<Entity, "key" | "localId">): string {
    return `${this.revisionOf(key).modelId}/${localId}`;
  }

  idOf(entity: Entity): string {
    const revision = this.revisionOf(entity.key);
    return `${revision.modelId}/${entity.localId}${isShown(revision) ? "" : `@${revision.number}`}`;
  }

  private versionsIn(revision: Revision): PromiseOrValue<(ordinal: number) => RecordName | null> {
    return this.cache.atHand(`versions ${revision.key}`, () => this.columns.lookup(revision, "version"));
  }

  /** Where the version in force is stored. */
  private placeOfVersion(key: EntityKey, revision = this.revisionOf(key)) {
    return whenReady(this.versionsIn(revision), (versionAt) => {
      const name = versionAt(ordinalOf(key));
      if (!name) throw new Error(`${revision.modelId} has no entity with the key ${key}.`);
      return { project: projectOf(revision.modelId), name, key };
    });
  }

  /** For work on the way to an answer, which does not count it. */
  loadEntity(key: EntityKey): PromiseOrValue<Entity> {
    return whenReady(this.placeOfVersion(key), (place) => this.records.get<Entity>(place));
  }

  /** Counted as part of the answer. */
  entity(key: EntityKey): PromiseOrValue<Entity> {
    this.budget.chargeObjects(1);
    return this.loadEntity(key);
  }

  /** As its file states it, under the same key. */
  async statedEntity(key: EntityKey): Promise<Entity> {
    return this.records.get<Entity>(await this.placeOfVersion(key, this.asStated(this.revisionOf(key))));
  }

  entities(keys: readonly EntityKey[]): PromiseOrValue<Entity[]> {
    return allReady(keys.map((key) => this.entity(key)));
  }

  /** For one pass over many, past the caches. */
  async passingEntities(keys: readonly EntityKey[]): Promise<Entity[]> {
    return this.records.passing(await allReady(keys.map((key) => this.placeOfVersion(key))));
  }

  /** What an entity's link leads to. */
  linked(entity: Entity, ordinal: number | undefined): PromiseOrValue<Entity> | null {
    return ordinal === undefined ? null : this.entity(keyBeside(entity.key, ordinal));
  }

  allLinked(entity: Entity, ordinals: readonly number[] = []): PromiseOrValue<Entity[]> {
    return this.entities(ordinals.map((ordinal) => keyBeside(entity.key, ordinal)));
  }

  /** `id@N` is the entity as file N states it, even while that is the current one. */
  lookUp(id: string): PromiseOrValue<Entity | null> {
    return this.entityById(id, true);
  }

  /** For an argument, where the current revision's number makes no difference. */
  entityById(id: string, isPinned = false): PromiseOrValue<Entity | null> {
    const parsed = parseEntityId(id);
    if (!parsed) return null;
    return whenReady(this.revision(parsed.modelId, parsed.revision), (found) => {
      if (!found) return null;
      const revision = isPinned && parsed.revision !== undefined ? this.asStated(found) : found;
      return whenReady(this.ordinalsIn(revision), (ordinalOfId) => {
        const ordinal = ordinalOfId(parsed.localId);
        return ordinal === undefined ? null : this.entity(entityKeyOf(revision.key, ordinal));
      });
    });
  }

  /** From a local id to the ordinal of the entity, if the revision holds it. */
  ordinalsIn(revision: Revision): PromiseOrValue<(localId: string) => number | undefined> {
    return this.cache.atHand(`ordinals ${revision.key}`, async () => {
      const [order, versionAt] = await Promise.all([this.idOrderOf(revision), this.versionsIn(revision)]);
      return (localId) => {
        const ordinal = order.ordinalOf(localId);
        return ordinal !== undefined && versionAt(ordinal) ? ordinal : undefined;
      };
    });
  }

  async idOrderOf(revision: Revision): Promise<IdOrder> {
    const [{ stamp }] = await this.columns.statesOf(revision, "id");
    const ids = await this.columns.stated(revision, "id");
    const sorted = await this.cache.get(`id order ${stamp}`, async () => [sortedByIds(ids), ids.length * 8], "columns");
    return new IdOrder(ids, sorted.ordinals, sorted.ranks);
  }

  /** Merged, and by name. */
  setsOf({ key, sets = [] }: Entity): PromiseOrValue<PropertySet[]> {
    if (!sets.length) return [];
    const project = projectOf(this.revisionOf(key).modelId);
    return allReady(sets.map((name) => this.records.get<PropertySet>({ project, name })));
  }

  /** One of the facts that are kept of a file beside its columns. */
  fileData<Name extends keyof FileBlobs>(revision: Revision, name: Name): Promise<FileBlobs[Name]> {
    return this.columns.json(fileBlockName(revision, name));
  }
}
