import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { batchesOf, firstIndexWhere, groupBy, InputError, isPresent } from "../base/index.js";
import type { Store } from "../building/index.js";
import type { SeriesName } from "../model/index.js";
import type { ReadingBatch, Snapshot } from "../store/index.js";

/** The series that one batch gave readings, by subject. */
interface BatchNews {
  number: number;
  bySubject: Map<string, SeriesName[]>;
  size: number;
}

/** Subscribers are told in rounds, so that a run of writes costs them one message for each series. */
const ROUND_MS = 200;
/** So few are woken at a time that a request never waits for long behind them. */
const WOKEN_AT_ONCE = 10;

/** Watches the store for one process's subscribers. They share one list of what changed, and each keeps its place in it. */
export class Hub {
  /** Only once someone has joined. */
  snapshot!: Snapshot;
  private readonly members = new Set<(snapshot: Snapshot) => void>();
  private arrived: (ReadingBatch | null)[] = [];
  private news: BatchNews[] = [];
  private newsSize = 0;
  /** The news holds every batch after this one. */
  private knownAfter = 0;
  private isWatching = false;
  private isClosed = false;

  constructor(
    private readonly store: Store,
    private readonly report: (error: unknown) => void,
  ) {}

  get size(): number {
    return this.members.size;
  }

  /** The number of the last batch that the news holds. */
  get lastBatch(): number {
    return this.news.at(-1)?.number ?? this.knownAfter;
  }

  /** `wake` is called in each round in which something has changed. Gives a way to leave. */
  join(wake: (snapshot: Snapshot) => void): () => void {
    const limit = this.store.settings.subscribers;
    if (this.members.size >= limit)
      throw new InputError(
        `This process has ${limit} subscribers already (PLENUM_MAX_SUBSCRIBERS). Try again later.`,
        "TOO_MANY_REQUESTS",
      );
    this.members.add(wake);
    if (!this.isWatching) void this.watch();
    return () => this.members.delete(wake);
  }

  close(): void {
    this.isClosed = true;
  }

  /** Undefined where the news does not reach back so far. */
  newsAfter(number: number): BatchNews[] | undefined {
    return number < this.knownAfter
      ? undefined
      : this.news.slice(firstIndexWhere(this.news.length, (index) => (this.news[index] as BatchNews).number > number));
  }

  private async watch(): Promise<void> {
    const { snapshots, readingLog } = this.store;
    this.isWatching = true;
    this.snapshot = snapshots.lastSeen();
    [this.news, this.arrived, this.newsSize] = [[], [], 0];
    this.knownAfter = Math.max(readingLog.lastSeen.last, this.snapshot.readings.last);
    const stopListening = readingLog.listen((batch) => this.arrived.push(batch));
    let wasFailing = false;
    // Catching up with what came before is no gap.
    await Promise.resolve(readingLog.unfiledAt(this.snapshot.readings)).catch(() => {});
    this.arrived = this.arrived.filter(isPresent);
    while (this.members.size && !this.isClosed) {
      await sleep(ROUND_MS, undefined, { ref: false });
      wasFailing = await this.round().then(
        () => false,
        (error) => {
          if (!wasFailing && !this.isClosed) this.report(error);
          return true;
        },
      );
    }
    stopListening();
    this.isWatching = false;
  }

  private async round(): Promise<void> {
    const { snapshots, readingLog } = this.store;
    if (this.isClosed) return;
    const snapshot = await snapshots.take();
    await readingLog.unfiledAt(snapshot.readings);
    const hasChanged =
      snapshot.version !== this.snapshot.version || snapshot.readings.last !== this.snapshot.readings.last;
    this.snapshot = snapshot;
    this.takeNews(snapshot.readings.last);
    if (!hasChanged) return;
    for (const group of batchesOf([...this.members], WOKEN_AT_ONCE)) {
      for (const wake of group) wake(snapshot);
      await nextTurn();
    }
  }

  /** Later batches wait for the next round, whose snapshot will show them. */
  private takeNews(last: number): void {
    const later = this.arrived.findIndex((batch) => batch && batch.number > last);
    for (const batch of this.arrived.splice(0, later < 0 ? Infinity : later)) {
      if (!batch) [this.news, this.newsSize, this.knownAfter] = [[], 0, last];
      else if (batch.number > this.lastBatch) {
        const names = batch.runs.map(({ subject, set, name }) => ({ subject, set, name }));
        this.news.push({
          number: batch.number,
          bySubject: groupBy(names, ({ subject }) => subject),
          size: names.length,
        });
        this.newsSize += names.length;
      }
    }
    while (this.newsSize > this.store.settings.queuedMessages) {
      const oldest = this.news.shift() as BatchNews;
      [this.newsSize, this.knownAfter] = [this.newsSize - oldest.size, oldest.number];
    }
  }
}
