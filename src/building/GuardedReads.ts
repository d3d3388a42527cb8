import { type Budget, type PromiseOrValue, unique, whenIdle, whenReady } from "../base/index.js";
import { projectOf } from "../identity/index.js";
import type { SeriesName } from "../model/index.js";
import {
  type AddedSeries,
  addedSeriesOf,
  CommitLog,
  chunksById,
  countEvents,
  type Database,
  type EventScope,
  findEvent,
  graphLeaseName,
  type Job,
  type LatestReadings,
  type LogState,
  leaseStateOf,
  numberedRunsIn,
  type PooledReads,
  type ReadingLog,
  type Revision,
  readBlocks,
  readEvents,
  readJob,
  readLedger,
  readSource,
  readTies,
  type StoredSeries,
  seriesKeyOf,
  seriesWithPrefix,
  storedSeries,
  untiedPrefixOf,
} from "../store/index.js";
import type { Permissions } from "./Permissions.js";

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
    private readonly may: Permissions,
    private readonly logState: () => LogState,
    private readonly budget: Budget,
  ) {
    this.#database = database.within(budget);
    this.#writable = database;
    this.#log = readingLog;
    this.#pooled = pooledReads;
  }

  /** Of projects, models, entities, blocks or records. */
  private forIds(ids: readonly string[]): Database {
    const foreign = ids.find((id) => !this.may.mayRead(projectOf(`${id}/`)));
    if (foreign !== undefined) throw new Error(`${foreign} was asked for past the rights check.`);
    return this.#database;
  }

  /** For a block that may come from the caches. */
  checkMayRead(block: string): void {
    this.forIds([block]);
  }

  source(revision: Revision) {
    return readSource(this.forIds([revision.modelId]), revision);
  }

  blocks(names: readonly string[]) {
    return readBlocks(this.forIds(names), names);
  }

  records(names: readonly string[]) {
    return this.#pooled.records(this.forIds(names), names);
  }

  log(project: string): CommitLog {
    return new CommitLog(this.forIds([project]), project);
  }

  ledger(modelId: string) {
    return readLedger(this.forIds([modelId]), modelId);
  }

  /** Of the inference, else of the graph. */
  async settling(project: string) {
    const database = this.forIds([project]);
    const run = database.read.bind(database);
    return (await leaseStateOf(run, project)) ?? leaseStateOf(run, graphLeaseName(project));
  }

  /** Heads are read for all requests together, and one request's must not be spread over many batches. */
  private gathered(): Promise<void> {
    this.gathering ??= new Promise<void>((resolve) => whenIdle(this.budget, resolve)).then(() => {
      this.gathering = undefined;
    });
    return this.gathering;
  }

  addedSeries(subject: string): PromiseOrValue<AddedSeries[]> {
    this.forIds([subject]);
    const heads = () => this.#log.headsAtHand(subject) ?? this.gathered().then(() => this.#log.headsOf(subject));
    return whenReady(this.#log.unfiledAt(this.logState()), (batches) => {
      const runs = numberedRunsIn(batches, (batch) => batch.runsOf(subject));
      return whenReady(heads(), (filed) => addedSeriesOf(filed, runs));
    });
  }

  async untiedSeries(project: string): Promise<AddedSeries[]> {
    const [database, prefix] = [this.forIds([project]), untiedPrefixOf(project)];
    const batches = await this.#log.unfiledAt(this.logState());
    const runs = numberedRunsIn(batches, (batch) => batch.runs.filter(({ subject }) => subject.startsWith(prefix)));
    return addedSeriesOf(await seriesWithPrefix(database, prefix), runs);
  }

  async latestReadings(project: string): Promise<LatestReadings> {
    this.forIds([project]);
    await this.#log.unfiledAt(this.logState());
    return this.#log.latestIn(project);
  }

  ties(project: string) {
    return readTies(this.forIds([project]), project);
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
    const ids = wanted.map(({ id }) => id);
    return chunksById(database, ids);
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
    if (typeof position === "number" && this.may.mayRead("")) return position;
    const event = await findEvent(this.#database, position);
    return event && (event.id ?? event.number) === position ? event.number : undefined;
  }

  eventCount(scope: EventScope) {
    return countEvents(this.forEvents(scope), scope);
  }

  async job(id: string, leaseMs: number): Promise<Job | undefined> {
    const job = await readJob(this.#writable, id, leaseMs);
    return job && this.may.mayRead(projectOf(job.modelId)) ? job : undefined;
  }
}
