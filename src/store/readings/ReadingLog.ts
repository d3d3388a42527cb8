import DataLoader from "dataloader";
import { LRUCache } from "lru-cache";
import { Budget, forEachPaced, groupBy, type PromiseOrValue, unique } from "../../base/index.js";
import type { Database } from "../Database.js";
import { type LogState, ReadingBatch, readBatches, type SeriesRun } from "./batches.js";
import { LatestReadings } from "./LatestReadings.js";
import { type SeriesHead, seriesOfSubjects, seriesWithPrefix } from "./series.js";

/** Given null where batches have passed that this process never saw. */
export type BatchListener = (batch: ReadingBatch | null) => void;

/** Of PLENUM_CACHE_MB, for the series' heads and for their latest readings each. */
const CACHE_SHARE = 0.1;

/** One process's view of the log: the batches that are not filed yet, and what it keeps up to date from them. */
export class ReadingLog {
  private state: LogState = { last: 0, filed: 0, epoch: -1 };
  /** Replaced and never changed, so a request can hold on to it. */
  private unfiled: readonly ReadingBatch[] = [];
  private catchingUp: Promise<unknown> = Promise.resolve();
  private readonly listeners = new Set<BatchListener>();
  private readonly heads: LRUCache<string, SeriesHead[]>;
  private readonly headLoader: DataLoader<string, SeriesHead[]>;
  private readonly latest: LRUCache<string, LatestReadings>;
  private readonly loadingLatest = new Map<string, { table: LatestReadings; loaded: Promise<void> }>();

  constructor(
    private readonly database: Database,
    cacheMb: number,
  ) {
    const maxSize = Math.max(1, Math.floor(cacheMb * 2 ** 20 * CACHE_SHARE));
    this.heads = new LRUCache({ maxSize, sizeCalculation: (heads) => 200 + heads.length * 1000 });
    this.latest = new LRUCache({ maxSize });
    this.headLoader = new DataLoader((subjects) => this.readHeads(subjects), {
      cache: false,
      maxBatchSize: 5000,
      batchScheduleFn: setImmediate,
    });
  }

  get lastSeen(): LogState {
    return this.state;
  }

  /** Gives a way to stop listening. */
  listen(listener: BatchListener): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** The batches that the series do not hold yet, at least up to those of `wanted`. */
  unfiledAt(wanted: LogState): PromiseOrValue<readonly ReadingBatch[]> {
    if (wanted.last <= this.state.last) return this.advance(wanted, []);
    const caughtUp = this.catchingUp.then(async () => {
      const isFollowed = this.listeners.size + this.latest.size + this.loadingLatest.size > 0;
      const after = isFollowed && this.state.epoch >= 0 ? this.state.last : Math.max(this.state.last, wanted.filed);
      return this.advance(wanted, await readBatches(this.database.read.bind(this.database), after, wanted.last));
    });
    this.catchingUp = caughtUp.catch(() => {});
    return caughtUp;
  }

  /** Spares reading back what this process has just appended. */
  noteAppended(state: LogState, runs: readonly SeriesRun[]): void {
    if (state.last === this.state.last + 1) this.advance(state, [new ReadingBatch(state.last, runs)]);
  }

  private advance(to: LogState, batches: ReadingBatch[]): readonly ReadingBatch[] {
    const before = this.state;
    if (to.last <= before.last && to.filed <= before.filed && to.epoch <= before.epoch) return this.unfiled;
    const fresh = batches.filter(({ number }) => number > before.last);
    const hasGap = fresh.length < to.last - before.last;
    this.state = {
      last: Math.max(to.last, before.last),
      filed: Math.max(to.filed, before.filed),
      epoch: Math.max(to.epoch, before.epoch),
    };
    this.unfiled = [...this.unfiled, ...fresh].filter(({ number }) => number > this.state.filed);
    if (to.filed > before.filed || to.epoch > before.epoch) this.heads.clear();
    if (hasGap || to.epoch > before.epoch) {
      this.latest.clear();
      this.loadingLatest.clear();
    }
    const tables = [...this.latest.values(), ...[...this.loadingLatest.values()].map(({ table }) => table)];
    for (const table of tables) for (const batch of fresh) table.takeBatch(batch);
    for (const listener of this.listeners) for (const batch of hasGap ? [null] : fresh) listener(batch);
    return this.unfiled;
  }

  /** They hold at least what was filed when `unfiledAt` last answered. */
  headsAtHand(subject: string): SeriesHead[] | undefined {
    return this.heads.get(subject);
  }

  headsOf(subject: string): Promise<SeriesHead[]> {
    return this.headLoader.load(subject);
  }

  private async readHeads(subjects: readonly string[]): Promise<SeriesHead[][]> {
    const { filed, epoch } = this.state;
    const bySubject = groupBy(await seriesOfSubjects(this.database, unique(subjects)), ({ subject }) => subject);
    const isCurrent = filed === this.state.filed && epoch === this.state.epoch;
    return subjects.map((subject) => {
      const heads = bySubject.get(subject) ?? [];
      if (isCurrent) this.heads.set(subject, heads);
      return heads;
    });
  }

  /** As new as `unfiledAt` last answered, or newer. */
  async latestIn(project: string): Promise<LatestReadings> {
    const known = this.latest.get(project);
    if (known) return known;
    const loading = this.loadingLatest.get(project) ?? this.loadLatest(project);
    await loading.loaded;
    return loading.table;
  }

  private loadLatest(project: string) {
    const table = new LatestReadings(project);
    for (const batch of this.unfiled) table.takeBatch(batch);
    const isStillWanted = () => this.loadingLatest.get(project)?.table === table;
    const loaded = seriesWithPrefix(this.database, `${project}/`)
      .then((heads) =>
        forEachPaced(new Budget(), heads, (head) => table.take(head, head.end, head.last, head.batch ?? 0)),
      )
      .then(() => void (isStillWanted() && this.latest.set(project, table, { size: table.bytes })))
      .finally(() => isStillWanted() && this.loadingLatest.delete(project));
    this.loadingLatest.set(project, { table, loaded });
    return { table, loaded };
  }
}
