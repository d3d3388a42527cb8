import { setTimeout as sleep } from "node:timers/promises";
import { DatabaseError, FileError, type Limits, type Progress, unique } from "../../base/index.js";
import { hasSettledAnswers, isSettled, needsSettling } from "../../building/index.js";
import type { Project, Snapshot } from "../../store/index.js";
import { Database, graphLeaseName, Snapshots, takeLease, underLease } from "../../store/index.js";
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
  /** Each with the number of the request, the oldest first. */
  private readonly requests = new Map<string, number>();
  private requestCount = 0;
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
    private readonly importer: Pick<Importer, "pending" | "writing">,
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
    this.requests.set(project, ++this.requestCount);
    this.setbacks.delete(project);
    this.wake();
  }

  /** For an edit that only the graph lacks: a run of them is written together, at the next look. */
  settleShortly(project: string): void {
    this.requests.set(project, ++this.requestCount);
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
        if ((this.watchesAll || this.requests.size) && (await this.settleNext())) continue;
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
    const stateOf = (id: string) => projects.get(id)?.commit.id ?? "";
    const lying = [...unsettled].filter((id) => this.seenBefore.has(stateOf(id)));
    this.seenBefore = new Set([...unsettled].map(stateOf));
    return lying;
  }

  private async unsettledProjects(): Promise<Project[]> {
    const requestsSeen = this.requestCount;
    const { projects } = await this.snapshots.take(await this.writers.bookmarks());
    const unsettled = new Set(
      [...projects.values()].filter((project) => !isSettled(project, this.limits)).map(({ id }) => id),
    );
    for (const [project, request] of this.requests)
      if (request <= requestsSeen && !unsettled.has(project)) this.requests.delete(project);
    const wanted = unique([...this.requests.keys(), ...(this.watchesAll ? this.leftLying(projects, unsettled) : [])]);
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
      const { id: project } = unsettled;
      // Meshing would take the processors from the import that someone waits for.
      if (project === this.importer.writing) continue;
      const hasSettled = needsSettling(unsettled, this.limits) && (await this.work("settle", project, project));
      await this.work("graph", project, graphLeaseName(project));
      if (!hasSettled || hasSettledAnswers(unsettled, this.limits)) continue;
      // A project that keeps changing goes to the back, and so cannot keep the others waiting.
      const request = this.requests.get(project);
      if (request !== undefined && this.requests.delete(project)) this.requests.set(project, request);
      return true;
    }
    return false;
  }

  /** Each time twice as long, until the project changes. */
  private pause(project: string): void {
    const count = (this.setbacks.get(project)?.count ?? 0) + 1;
    this.setbacks.set(project, { count, until: Date.now() + Math.min(LONGEST_PAUSE_MS, LOOK_EVERY_MS * 2 ** count) });
  }

  /** False if another process has the lease, or the work failed. */
  private async work(step: SettleTask["step"], project: string, leaseName: string): Promise<boolean> {
    const { database, limits } = this;
    const lease = !this.closing && (await takeLease(database, leaseName, limits.leaseSeconds * 1000));
    if (!lease) return false;
    const run = async (progress: Progress) =>
      this.closing || this.thread.run({ step, project, lease, limits }, progress);
    try {
      await underLease(database, lease, run, (error) => (this.closing ? null : describeSetback(error)));
      if (step === "settle") this.setbacks.delete(project);
      return true;
    } catch (error) {
      if (this.closing) return false;
      this.pause(project);
      this.report(error, project);
      return false;
    } finally {
      this.lastBusy = Date.now();
    }
  }
}

const describeSetback = (error: unknown) =>
  error instanceof FileError || error instanceof DatabaseError
    ? error.message
    : "Something went wrong; the server's log has it.";
