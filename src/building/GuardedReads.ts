import {
  type Budget,
  type DefinitionKey,
  type EntityKey,
  type NodeKey,
  type RevisionKey,
  revisionKeyOf,
  type SetKey,
  type Soon,
  unique,
  whenIdle,
  whenReady,
} from "../base/index.js";
import { projectOf } from "../identity/index.js";
import type { SeriesName } from "../model/index.js";
import {
  type AddedSeries,
  addedSeriesOf,
  assetsByKey,
  type BlobName,
  type BoundFilter,
  chunksById,
  countEvents,
  type Database,
  distinctTexts,
  type EntityName,
  type EventScope,
  entitiesById,
  entitiesByKey,
  findEvent,
  hasSettlement,
  holdersOfFileSeries,
  type Job,
  type LatestReadings,
  type LogState,
  matchingKeys,
  numberedRunsIn,
  type PooledReads,
  propertyNumbers,
  propertyRecords,
  propertyValues,
  type ReadingLog,
  type Revision,
  readAdditions,
  readableRevisions,
  readBlobBytes,
  readEditBatches,
  readEvents,
  readIdsFile,
  readJob,
  readLedger,
  readRequirements,
  readSettlement,
  readSource,
  readTies,
  revisionsOfModels,
  type StoredSeries,
  seriesKeyOf,
  seriesWithPrefix,
  setsByKey,
  settlingOf,
  storedSeries,
  type TextSource,
  untiedPrefixOf,
} from "../store/index.js";

export interface Guard {
  readonly logState: LogState;
  mayRead(project: string): boolean;
  /** Throws unless the caller may read the revision. */
  checkRevision(key: RevisionKey): void;
}

/** Every statement that is run to answer a caller. Each first checks that what it names is the caller's to read. */
export class GuardedReads {
  readonly #database: Database;
  /** Looking at a job may mark it as lost, which is a write. */
  readonly #writable: Database;

  readonly #log: ReadingLog;
  readonly #pooled: PooledReads;
  private gathering: Promise<void> | undefined;

  constructor(
    { database, readingLog, pooledReads }: { database: Database; readingLog: ReadingLog; pooledReads: PooledReads },
    private readonly guard: Guard,
    private readonly budget: Budget,
  ) {
    this.#database = database.within(budget);
    this.#writable = database;
    this.#log = readingLog;
    this.#pooled = pooledReads;
  }

  private forKeys(keys: readonly NodeKey[]): Database {
    return this.forRevisions(keys.map(revisionKeyOf));
  }

  private forRevisions(keys: readonly RevisionKey[]): Database {
    for (const key of new Set(keys)) this.guard.checkRevision(key);
    return this.#database;
  }

  /** Of projects, models or entities. */
  private forIds(ids: readonly string[]): Database {
    const foreign = ids.find((id) => !this.guard.mayRead(projectOf(`${id}/`)));
    if (foreign !== undefined) throw new Error(`${foreign} was asked for past the rights check.`);
    return this.#database;
  }

  revisions(modelIds: readonly string[]) {
    return revisionsOfModels(this.forIds(modelIds), modelIds);
  }

  source(revision: Revision) {
    return readSource(this.forRevisions([revision.key]), revision);
  }

  blobs(names: readonly BlobName[]) {
    return readBlobBytes(this.forRevisions(names.map(({ revision }) => revision)), names);
  }

  entitiesByKey(keys: readonly EntityKey[]) {
    return this.#pooled.read(this.forKeys(keys), entitiesByKey, keys);
  }

  entitiesById(names: readonly EntityName[]) {
    return this.#pooled.read(this.forRevisions(names.map(({ revision }) => revision.key)), entitiesById, names);
  }

  sets(keys: readonly SetKey[]) {
    return this.#pooled.read(this.forKeys(keys), setsByKey, keys);
  }

  assets(keys: readonly EntityKey[]) {
    return assetsByKey(this.forKeys(keys), keys);
  }

  propertyValues(definitions: DefinitionKey[]) {
    return propertyValues(this.forKeys(definitions), definitions);
  }

  propertyRecords(definitions: DefinitionKey[]) {
    return propertyRecords(this.forKeys(definitions), definitions);
  }

  propertyNumbers(definitions: DefinitionKey[]) {
    return propertyNumbers(this.forKeys(definitions), definitions);
  }

  distinctTexts(of: TextSource) {
    return distinctTexts(this.forKeys("field" in of ? of.classKeys : of.definitions), of);
  }

  /** In ascending order. Nothing outside the given classes can match. */
  matchingKeys(classes: Extract<BoundFilter, { op: "classes" }>, terms: BoundFilter[]) {
    return matchingKeys(this.forKeys(classes.values), { op: "and", of: [classes, ...terms] });
  }

  additions(project: string) {
    return readAdditions(this.forIds([project]), project);
  }

  requirements(project: string) {
    return readRequirements(this.forIds([project]), project);
  }

  idsFile(project: string, name: string) {
    return readIdsFile(this.forIds([project]), project, name);
  }

  editBatches(project: string, after: number, last: number) {
    return readEditBatches(this.forIds([project]), project, after, last);
  }

  ledger(modelId: string) {
    return readLedger(this.forIds([modelId]), modelId);
  }

  readableRevisions(modelIds: readonly string[], graceMs: number) {
    return readableRevisions(this.forIds(modelIds), modelIds, graceMs);
  }

  hasSettlement(project: string, id: string) {
    return hasSettlement(this.forIds([project]), id);
  }

  settlement(project: string, id: string) {
    return readSettlement(this.forIds([project]), id);
  }

  settling(project: string) {
    const database = this.forIds([project]);
    return settlingOf(database.read.bind(database), project);
  }

  /** Heads are read for all requests together, and one request's must not be spread over many batches. */
  private gathered(): Promise<void> {
    this.gathering ??= new Promise<void>((resolve) => whenIdle(this.budget, resolve)).then(() => {
      this.gathering = undefined;
    });
    return this.gathering;
  }

  addedSeries(subject: string): Soon<AddedSeries[]> {
    this.forIds([subject]);
    return whenReady(this.#log.unfiledAt(this.guard.logState), (batches) =>
      whenReady(this.#log.headsAtHand(subject) ?? this.gathered().then(() => this.#log.headsOf(subject)), (heads) =>
        addedSeriesOf(
          heads,
          numberedRunsIn(batches, (batch) => batch.runsOf(subject)),
        ),
      ),
    );
  }

  async untiedSeries(project: string): Promise<AddedSeries[]> {
    const [database, prefix] = [this.forIds([project]), untiedPrefixOf(project)];
    const batches = await this.#log.unfiledAt(this.guard.logState);
    const runs = numberedRunsIn(batches, (batch) => batch.runs.filter(({ subject }) => subject.startsWith(prefix)));
    return addedSeriesOf(await seriesWithPrefix(database, prefix), runs);
  }

  async latestReadings(project: string): Promise<LatestReadings> {
    this.forIds([project]);
    await this.#log.unfiledAt(this.guard.logState);
    return this.#log.latestIn(project);
  }

  ties(project: string) {
    return readTies(this.forIds([project]), project);
  }

  holdersOfFileSeries(revision: RevisionKey) {
    return holdersOfFileSeries(this.forRevisions([revision]), revision);
  }

  /** One for each name. */
  async storedSeries(names: readonly SeriesName[]): Promise<(StoredSeries | undefined)[]> {
    const database = this.forIds(names.map(({ subject }) => subject));
    const keys = names.map(seriesKeyOf);
    const found = await storedSeries(database.read.bind(database), unique(keys));
    return keys.map((key) => found.get(key));
  }

  chunks(wanted: readonly { subject: string; id: string }[]) {
    const database = this.forIds(wanted.map(({ subject }) => subject));
    return chunksById(
      database,
      wanted.map(({ id }) => id),
    );
  }

  /** Only a caller with no limit on projects may read the project of no name, and so ask for all. */
  private forEvents({ projects }: EventScope): Database {
    return this.forIds(projects ?? [""]);
  }

  events(scope: EventScope, after: number, limit: number) {
    return readEvents(this.forEvents(scope), scope, after, limit);
  }

  /** The number that a cursor stands for. A caller with some projects cannot try numbers out to learn of the others. */
  async eventNumber(position: string | number): Promise<number | undefined> {
    if (typeof position === "number" && this.guard.mayRead("")) return position;
    const event = await findEvent(this.#database, position);
    return event && (event.id ?? event.number) === position ? event.number : undefined;
  }

  eventCount(scope: EventScope) {
    return countEvents(this.forEvents(scope), scope);
  }

  async job(id: string, leaseMs: number): Promise<Job | undefined> {
    const job = await readJob(this.#writable, id, leaseMs);
    return job && this.guard.mayRead(projectOf(job.modelId)) ? job : undefined;
  }
}
