import { setTimeout as sleep } from "node:timers/promises";
import { DatabaseError, FileError, type Limits, unique } from "../../base/index.js";
import { hasSettledAnswers, isSettled, needsMeshing } from "../../building/index.js";
import {
  Database,
  graphStampOf,
  HEARTBEAT_MS,
  type Lease,
  type Project,
  type Revision,
  releaseLease,
  renewLease,
  type Snapshot,
  Snapshots,
  takeLease,
} from "../../store/index.js";
import type { Importer } from "../imports/index.js";
import { TaskThread } from "../threads/index.js";
import type { SettleTask } from "./settleProject.js";

/** How often it looks at a project that it cannot settle yet, or for changes by other processes. */
const LOOK_EVERY_MS = 1000;
const LONGEST_PAUSE_MS = 300_000;
/** Files often come in a row, and each would outdate the work. But a busy server must settle too. */
const WAIT_FOR_IMPORTS_MS = 5000;
/** Then the thread ends, and hands back its memory. */
const IDLE_MS = 20_000;

/** Settles projects one after the other: those that this process changed, or all. */
export class Settler {
  /** Its own, so that its statements are not counted as those of requests. */
  private readonly database: Database;
  private readonly snapshots: Snapshots;
  private readonly thread: TaskThread<SettleTask, void>;
  /** Each with the number of the wish, the oldest first. */
  private readonly wishes = new Map<string, number>();
  private wishCount = 0;
  private lastBusy = Date.now();
  private readonly setbacks = new Map<string, { count: number; until: number }>();
  private watchesAll = false;
  /** The unsettled projects as the last look found them. */
  private seenBefore = new Set<string>();
  private closing = false;
  private running: Promise<void> | undefined;
  private alarm = new AbortController();

  constructor(
    private readonly writers: Database,
    private readonly limits: Limits,
    private readonly importer: Pick<Importer, "pending" | "deriveOutdated">,
    private readonly report: (error: unknown, project?: string) => void,
  ) {
    this.database = new Database(writers.connection);
    this.snapshots = new Snapshots(this.database);
    this.thread = new TaskThread("settling/worker.js", this.database, limits.importMemoryMb);
  }

  /** Also takes up what another process changed or left unfinished. */
  watchAll(): void {
    this.watchesAll = true;
    this.wake();
  }

  /** To be called after each change to a project. */
  settle(project: string): void {
    this.wishes.set(project, ++this.wishCount);
    this.setbacks.delete(project);
    this.wake();
  }

  /** For an edit that only the graph lacks: a run of them is written together, at the next look. */
  settleShortly(project: string): void {
    this.wishes.set(project, ++this.wishCount);
    if (!this.closing) this.running ??= this.keepSettling();
  }

  /** What is under way is left for the next start, or for another process. */
  async close(): Promise<void> {
    this.closing = true;
    this.alarm.abort();
    await this.thread.stop();
    await this.running;
    await this.database.close();
  }

  private wake(): void {
    this.alarm.abort();
    if (!this.closing) this.running ??= this.keepSettling();
  }

  private async keepSettling(): Promise<void> {
    let wasFailing = false;
    while (!this.closing) {
      this.alarm = new AbortController();
      try {
        if ((this.watchesAll || this.wishes.size) && (await this.settleNext())) continue;
        wasFailing = false;
      } catch (error) {
        // While the database is away, every look fails alike.
        if (!wasFailing && !this.closing) this.report(error);
        wasFailing = true;
      }
      if (Date.now() - this.lastBusy > IDLE_MS) await this.thread.stop();
      await sleep(LOOK_EVERY_MS, undefined, { signal: this.alarm.signal, ref: false }).catch(() => {});
    }
  }

  /** The process that changes a project settles it, so another steps in only once the changes have stopped. */
  private leftLying(projects: Snapshot["projects"], unsettled: Set<string>): string[] {
    const stateOf = (id: string) => graphStampOf(projects.get(id) as Project);
    const lying = [...unsettled].filter((id) => this.seenBefore.has(stateOf(id)));
    this.seenBefore = new Set([...unsettled].map(stateOf));
    return lying;
  }

  private async unsettledProjects(): Promise<Project[]> {
    const wishesSeen = this.wishCount;
    const { projects } = await this.snapshots.take(await this.writers.bookmarks());
    const unsettled = new Set(
      [...projects.values()].filter((project) => !isSettled(project, this.limits)).map(({ id }) => id),
    );
    for (const [project, wish] of this.wishes)
      if (wish <= wishesSeen && !unsettled.has(project)) this.wishes.delete(project);
    const wanted = unique([...this.wishes.keys(), ...(this.watchesAll ? this.leftLying(projects, unsettled) : [])]);
    return wanted
      .filter((id) => unsettled.has(id) && (this.setbacks.get(id)?.until ?? 0) <= Date.now())
      .flatMap((id) => projects.get(id) ?? []);
  }

  /** False if there was nothing that it could take up, or only edits to write to the graph. */
  private async settleNext(): Promise<boolean> {
    for (
      const until = Date.now() + WAIT_FOR_IMPORTS_MS;
      this.importer.pending > 0 && !this.closing && Date.now() < until;
    )
      await sleep(50);
    for (const unsettled of await this.unsettledProjects()) {
      const { id: project, revisions } = unsettled;
      // Meshing and checking need what the first reader did not store.
      const isDue = (revision: Revision) => unsettled.requirementsVersion || needsMeshing(revision, this.limits);
      if (revisions.some((revision) => revision.hasShapes === undefined && isDue(revision))) {
        this.pause(project);
        void this.importer.deriveOutdated((error) => this.report(error, project));
        continue;
      }
      const lease = await takeLease(this.database, project, this.limits.leaseSeconds * 1000);
      if (!lease) continue;
      await this.settleUnder(lease);
      if (hasSettledAnswers(unsettled, this.limits)) continue;
      // A project that keeps changing goes to the back, and so cannot keep the others waiting.
      const wish = this.wishes.get(project);
      if (wish !== undefined && this.wishes.delete(project)) this.wishes.set(project, wish);
      return true;
    }
    return false;
  }

  /** Each time twice as long, until the project changes. */
  private pause(project: string): void {
    const count = (this.setbacks.get(project)?.count ?? 0) + 1;
    this.setbacks.set(project, { count, until: Date.now() + Math.min(LONGEST_PAUSE_MS, LOOK_EVERY_MS * 2 ** count) });
  }

  private async settleUnder(lease: Lease): Promise<void> {
    const run = this.database.write.bind(this.database);
    let progress = 0;
    let failure: string | null = null;
    // A missed beat needs no answer here: the thread checks the lease before it makes anything visible.
    const heartbeat = setInterval(() => renewLease(run, lease, progress).catch(() => {}), HEARTBEAT_MS).unref();
    try {
      if (this.closing) return;
      await this.thread.run({ lease, limits: this.limits }, (fraction) => {
        progress = fraction;
      });
      this.setbacks.delete(lease.project);
    } catch (error) {
      if (this.closing) return;
      this.pause(lease.project);
      this.report(error, lease.project);
      failure =
        error instanceof FileError || error instanceof DatabaseError
          ? error.message
          : "Something went wrong; the server's log has it.";
    } finally {
      clearInterval(heartbeat);
      this.lastBusy = Date.now();
      await releaseLease(this.database, lease, failure);
    }
  }
}
