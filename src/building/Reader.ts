import type DataLoader from "dataloader";
import {
  allReady,
  Budget,
  type EntityKey,
  groupBy,
  InputError,
  keyBeside,
  type Limits,
  type RevisionKey,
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
  type Entity,
  type EventScope,
  type LogState,
  type ModelEventKind,
  PooledReads,
  type Project,
  ReadingLog,
  type Revision,
  type Rights,
  type Snapshot,
  Snapshots,
  snapshotOf,
} from "../store/index.js";
import { Caches, type Weighed, weightOfJson } from "./Caches.js";
import { keysIn } from "./columns.js";
import type { EditLog, ProjectEdits } from "./edits/index.js";
import { GuardedReads } from "./GuardedReads.js";
import { Notices } from "./Notices.js";
import { viewOfProject } from "./ProjectView.js";
import { requestLoader, StatedNodes } from "./StatedNodes.js";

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

/**
 * One caller's way into the store: the pointers as they were at the request's start, and loaders that batch its reads.
 * Every way to a project, a model or a revision passes `mayRead`, so this is where the project limit is enforced.
 */
export class Reader {
  readonly limits: Limits;
  readonly reads: GuardedReads;
  readonly notices = new Notices();
  readonly #caches: Caches;
  readonly #store: Store;
  readonly #nodes: StatedNodes;
  private readonly earlier = new Map<RevisionKey, Revision>();
  private remembered = new Map<string, unknown>();
  private served = 0;

  constructor(
    store: Store,
    private snapshot: Snapshot,
    private readonly rights: Rights,
    readonly budget = new Budget(),
  ) {
    this.limits = store.settings;
    this.reads = new GuardedReads(store, this, budget);
    this.#caches = store.caches;
    this.#store = store;
    this.#nodes = new StatedNodes(this.reads, store.caches, budget);
  }

  /** Reads the pointers anew, as a mutation must before and after its change. */
  async refresh(taking: Promise<Snapshot> = this.#store.snapshots.take()): Promise<void> {
    const snapshot = await taking;
    for (const [key, revision] of this.snapshot.byKey) this.earlier.set(key, revision);
    this.snapshot = snapshot;
    this.remembered = new Map();
  }

  /** A reader with the same rights, for which a project is as it once was. */
  asOf(project: Project): Reader {
    return new Reader(this.#store, snapshotOf(this.snapshot, [project]), this.rights, this.budget);
  }

  get logState(): LogState {
    return this.snapshot.readings;
  }

  /** Rises with every change but added readings. */
  get storeVersion(): number {
    return this.snapshot.version;
  }

  get signer(): string | undefined {
    return this.rights.signer;
  }

  mayRead(project: string): boolean {
    return this.rights.projects?.includes(project) ?? true;
  }

  checkRevision(key: RevisionKey): void {
    if (this.rights.projects && !this.mayRead(projectOf(this.revisionWithKey(key)?.modelId ?? "")))
      throw new Error(`The revision ${key} was asked for past the rights check.`);
  }

  get mayWrite(): boolean {
    return this.rights.write;
  }

  /** Without a project: whether it may write at all. */
  checkMayWrite(project?: string): void {
    if (!this.mayWrite) throw new InputError("This token may only read.", "FORBIDDEN");
    if (project !== undefined && !this.mayRead(project))
      throw new InputError("This token is not for that project.", "FORBIDDEN");
  }

  /** Which events may be seen. */
  eventScope(project: string | null | undefined, kinds: ModelEventKind[]): EventScope {
    const projects = project == null ? (this.rights.projects ?? null) : this.mayRead(project) ? [project] : [];
    return { projects, kinds, last: this.snapshot.lastEvent };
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
      const byModel = groupBy(await this.reads.revisions(modelIds), (revision) => revision.modelId);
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

  private revisionWithKey(key: RevisionKey): Revision | undefined {
    return this.snapshot.byKey.get(key) ?? this.earlier.get(key);
  }

  revisionOf(key: EntityKey): Revision {
    this.checkRevision(revisionKeyOf(key));
    return this.revisionWithKey(revisionKeyOf(key)) as Revision;
  }

  isCurrent({ modelId, number }: Revision): boolean {
    return this.snapshot.current.get(modelId)?.number === number;
  }

  lastingIdOf({ key, localId }: Pick<Entity, "key" | "localId">): string {
    return `${this.revisionOf(key).modelId}/${localId}`;
  }

  idOf(entity: Entity): string {
    const revision = this.revisionOf(entity.key);
    return `${revision.modelId}/${entity.localId}${this.isCurrent(revision) ? "" : `@${revision.number}`}`;
  }

  /** As its file states it. */
  statedEntity(key: EntityKey): Soon<Entity> {
    this.checkRevision(revisionKeyOf(key));
    return this.#nodes.entity(key);
  }

  /** With its edits. */
  shownEntity(key: EntityKey): Soon<Entity> {
    const stated = this.statedEntity(key);
    return this.snapshot.edited.size ? whenReady(stated, (entity) => this.withEdits(entity)) : stated;
  }

  private withEdits(entity: Entity): Soon<Entity> {
    return whenReady(this.editsAround(entity.key), (edits) => edits?.shown(entity) ?? entity);
  }

  /** With its edits, and counted as part of the answer. */
  entity(key: EntityKey): Soon<Entity> {
    this.spend(1);
    return this.shownEntity(key);
  }

  /** Undefined if the project has never had any, and for an earlier revision, which stays as its file was. */
  editsIn(revision: RevisionKey): Soon<ProjectEdits | undefined> {
    const project = this.snapshot.edited.get(revision);
    return project && viewOfProject(this, project).edits();
  }

  editsAround(key: EntityKey): Soon<ProjectEdits | undefined> {
    return this.editsIn(revisionKeyOf(key));
  }

  /** With at least the batches that the project has had. Only those that are new to this process are read. */
  editLogOf({ id, editVersion = 0 }: Project): Soon<EditLog> {
    const log = this.#caches.editLogOf(id);
    const { version } = log;
    if (version >= editVersion) return log;
    return this.#caches.share(`edits of ${id} to ${editVersion}`, async () =>
      this.#caches.addEdits(id, log, version, await this.reads.editBatches(id, version, editVersion)),
    );
  }

  entities(keys: readonly EntityKey[]): Soon<Entity[]> {
    return allReady(keys.map((key) => this.entity(key)));
  }

  /** With their edits, for one pass over many, past the caches. */
  async passingEntities(keys: readonly EntityKey[]): Promise<Entity[]> {
    const stated = await this.#nodes.passing(keys);
    return this.snapshot.edited.size ? allReady(stated.map((entity) => this.withEdits(entity))) : stated;
  }

  /** What an entity's link leads to. */
  linked(entity: Entity, ordinal: number | undefined): Soon<Entity> | null {
    return ordinal === undefined ? null : this.entity(keyBeside(entity.key, ordinal));
  }

  allLinked(entity: Entity, ordinals: readonly number[] = []): Soon<Entity[]> {
    return this.entities(keysIn(entity, ordinals));
  }

  entityById(id: string): Soon<Entity | null> {
    const parsed = parseEntityId(id);
    if (!parsed) return null;
    return whenReady(this.revision(parsed.modelId, parsed.revision), (revision) => {
      if (!revision) return null;
      return whenReady(this.#nodes.named({ revision, localId: parsed.localId }), (stated) => {
        if (!stated) return null;
        this.spend(1);
        return this.withEdits(stated);
      });
    });
  }

  /** Merged, by name, and with its edits. */
  setsOf(entity: Entity): Soon<PropertySet[]> {
    if (!entity.isEdited) return this.statedSetsOf(entity);
    return whenReady(this.editsAround(entity.key), (edits) => edits?.setsOf(entity) ?? this.statedSetsOf(entity));
  }

  statedSetsOf(entity: Entity): Soon<PropertySet[]> {
    return this.#nodes.setsOf(entity);
  }

  blob<Name extends keyof Blobs>(revision: Revision, name: Name): Promise<Blobs[Name]> {
    return this.jsonBlob(revision, name);
  }

  jsonBlob<Value extends object>(revision: Revision, name: string): Promise<Value> {
    this.checkRevision(revision.key);
    return this.derive(`${revision.key} ${name}`, async () => {
      const loader = this.loader("blobs", (names: readonly BlobName[]) => this.reads.blobs(names), false);
      const text = String(await loader.load({ revision: revision.key, name }));
      await this.budget.pace();
      return [JSON.parse(text), weightOfJson(text.length)];
    });
  }

  /** Made once for this request, and kept for others while there is room. The key must name all that it depends on. */
  derive<Value extends object>(key: string, make: () => Promise<Weighed<Value>>): Promise<Value> {
    return this.once(key, () => this.#caches.derive(key, make));
  }

  /** As `derive`, but the request does not hold on to it. */
  borrow<Value extends object>(key: string, make: () => Promise<Weighed<Value>>): Promise<Value> {
    return this.#caches.derive(key, make);
  }

  /** What `derive` made for an earlier request, which the cache then lets go of. */
  takeDerived<Value extends object>(key: string): Value | undefined {
    return this.#caches.take(key);
  }

  /** Counts a wish for something that is costly to make, and tells whether it is by now worth making and keeping. */
  isInDemand(key: string): boolean {
    return this.#caches.isInDemand(key);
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
    return this.once(name, () => requestLoader(this.budget, load, { cache }));
  }

  /** Counts what an answer holds; a query's cost cannot foresee how long the lists without pages are. */
  spend(objects: number): void {
    this.served += objects;
    const limit = this.limits.resultObjects;
    if (this.served > limit)
      this.budget.exceed(
        `The answer would hold more than ${limit} objects (PLENUM_MAX_RESULT_OBJECTS). Ask for smaller pages.`,
        "BAD_USER_INPUT",
      );
  }

  /** Lets go of the entities and sets read so far, so that an export's memory does not grow with its rows. */
  forgetEntities(): void {
    this.#nodes.forget();
    this.served = 0;
  }
}
