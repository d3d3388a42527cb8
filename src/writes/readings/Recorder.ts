import type { Reader, Store } from "../../building/index.js";
import { appendBatch, fileBatches, type LogState, type Run, reshapeSeries, type SeriesRun } from "../../store/index.js";

export interface Recording<Outcome> {
  runs: SeriesRun[];
  /** Whether a run begins a series, and so fixes its unit. */
  founds: boolean;
  outcome: Outcome;
}

/** Filing many batches at once rewrites each series once for all of them. */
const FILE_AT = { batches: 64, readings: 500_000 };
const FILE_AFTER_MS = 5000;
/** With this many times as much waiting, a writer waits for the filing. */
const BACKLOG_FACTOR = 4;

/** Appends readings to the log, and files them into their series a little later. */
export class Recorder {
  private filing: Promise<void> | undefined;
  private timer: NodeJS.Timeout | undefined;
  private isClosed = false;

  constructor(
    private readonly store: Store,
    private readonly report: (error: unknown) => void,
  ) {}

  /** Stores all runs or none. `plan` is called again if another writer has changed what it checked. */
  async record<Outcome>(reader: Reader, plan: () => Promise<Recording<Outcome>>): Promise<Outcome> {
    const { database, readingLog } = this.store;
    if ((await this.backlogAt(reader.logState)) >= BACKLOG_FACTOR) await this.file();
    for (; ; await reader.refresh()) {
      const checked = reader.logState;
      const { runs, founds, outcome } = await plan();
      if (!runs.length) return outcome;
      const state = await appendBatch(database, checked, runs, founds);
      if (!state) continue;
      readingLog.noteAppended(state, runs);
      void this.fileInTime(state);
      return outcome;
    }
  }

  /** Changes series in place. `plan` checks what it can beforehand, and is called again as in `record`. */
  async reshape<Outcome>(reader: Reader, plan: () => Promise<(run: Run) => Promise<Outcome>>): Promise<Outcome> {
    for (; ; await reader.refresh()) {
      const [checked, work] = [reader.logState, await plan()];
      // What is filed now need not be while all other writers wait.
      await this.file();
      const done = await reshapeSeries(this.store.database, checked, work);
      if (done) return done.outcome;
    }
  }

  /** As a share of what is worth filing. */
  private async backlogAt(state: LogState): Promise<number> {
    const batches = await this.store.readingLog.unfiledAt(state);
    return Math.max(
      batches.length / FILE_AT.batches,
      batches.reduce((sum, { size }) => sum + size, 0) / FILE_AT.readings,
    );
  }

  private async fileInTime(state: LogState): Promise<void> {
    const fileNow = () => (this.isClosed ? undefined : this.file().catch(this.report));
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      void fileNow();
    }, FILE_AFTER_MS).unref();
    if ((await this.backlogAt(state).catch(() => 0)) >= 1) await fileNow();
  }

  /** Also takes up what another process left. */
  file(): Promise<void> {
    const { database, snapshots, readingLog, settings } = this.store;
    this.filing ??= snapshots
      .take()
      .then(({ readings }) => readingLog.unfiledAt(readings))
      .then((batches) => fileBatches(database, batches, settings.untiedReadings))
      .finally(() => {
        this.filing = undefined;
      });
    return this.filing;
  }

  /** What is not filed stays in the log. */
  async close(): Promise<void> {
    this.isClosed = true;
    clearTimeout(this.timer);
    await this.filing?.catch(() => {});
  }
}
