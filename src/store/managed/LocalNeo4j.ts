import { copyFileSync, existsSync, realpathSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import lockfile from "proper-lockfile";
import { OperatingSystem } from "../../system/index.js";
import type { Credentials } from "../connection/index.js";
import { freeBytesAt, LEAST_ROOM_BYTES, receiptsIn, resetReceipts, storyOf } from "../connection/index.js";
import { Database } from "../Database.js";
import { awaitReady, BROKEN, fullDiskAt, loginFor, StartFailure } from "./awaitReady.js";
import { dropBallastIfNeeded, layBallast } from "./ballast.js";
import { type Installation, type InstallOptions, installNeo4j } from "./install.js";
import { classArchiveOf, freshArchiveIn, lastPortIn, launch } from "./launch.js";
import { Neo4jProcess } from "./Neo4jProcess.js";
import { Passes } from "./Passes.js";
import { SetupError, withOfferToInstall } from "./prerequisites.js";
import { holdsReceipts, isDamagedLog, repairLog } from "./repairLog.js";

export interface LocalOptions extends Omit<InstallOptions, "system"> {
  dataFolder: string;
  system?: OperatingSystem;
  signal?: AbortSignal;
  /** What an operator must hear of. */
  warn?(message: string): void;
  /** Given where a user can answer. */
  confirm?(question: string): Promise<boolean>;
  /** Whether a damaged log is cut short whatever that loses. */
  acceptsLoss?: boolean;
}

const WATCH_EVERY_MS = 1000;
const LONGEST_PAUSE_MS = 30_000;

/**
 * The Neo4j of one data folder. All Plenum processes on that folder share it: the first starts it,
 * the last stops it, and one that a killed process left running is adopted.
 */
export class LocalNeo4j {
  readonly home: string;
  /** Only after `start`. */
  login!: Credentials;
  private readonly system: OperatingSystem;
  private readonly passes: Passes;
  private readonly stopping = new AbortController();
  private process: Neo4jProcess | undefined;
  private installation: Installation | undefined;
  private probe: Database | undefined;
  private timer: NodeJS.Timeout | undefined;
  private watching: Promise<void> | undefined;
  private setback = { count: 0, until: 0, message: "" };

  constructor(private readonly options: LocalOptions) {
    this.passes = new Passes(join(options.dataFolder, "neo4j", "users"));
    this.home = realpathSync(join(options.dataFolder, "neo4j"));
    this.system = options.system ?? new OperatingSystem();
  }

  /** Call `stop` afterwards, even if this fails. */
  async start(): Promise<void> {
    await this.locked(async () => {
      this.passes.renew();
      await this.ensureRunning(this.options.confirm);
    });
    this.probe = new Database({ ...this.login, database: "neo4j", timeoutMs: 2000 });
    this.timer = setInterval(() => {
      this.watching ??= this.watch().finally(() => {
        this.watching = undefined;
      });
    }, WATCH_EVERY_MS).unref();
  }

  async stop(): Promise<void> {
    clearInterval(this.timer);
    this.stopping.abort();
    await this.watching;
    await this.probe?.close();
    await this.locked(async () => {
      this.passes.giveUp();
      if (this.passes.areOthersHeld()) return;
      await (await Neo4jProcess.find(this.home, this.system))?.stop();
      this.keepClassArchive();
    });
  }

  private async locked(work: () => Promise<void>): Promise<void> {
    dropBallastIfNeeded(this.home);
    // The lock is a folder, and waiting for room to make it would look like a hang.
    if (freeBytesAt(this.home) === 0) throw new SetupError(fullDiskAt(this.home));
    const release = await lockfile.lock(this.home, {
      lockfilePath: join(this.home, "lock"),
      stale: 5000,
      retries: { forever: true, minTimeout: 50, maxTimeout: 250 },
      onCompromised: () => {},
    });
    await work().finally(() => release().catch(() => {}));
  }

  private async ensureRunning(confirm?: LocalOptions["confirm"]): Promise<void> {
    const { home, system, options } = this;
    const signal = AbortSignal.any([this.stopping.signal, ...(options.signal ? [options.signal] : [])]);
    // Those that are still connected expect it on the port that it had.
    const port = this.process?.running.port ?? (this.passes.areOthersHeld() ? lastPortIn(home) : undefined);
    const found = await Neo4jProcess.find(home, system);
    if (
      found &&
      (await this.use(found, signal).then(
        () => true,
        (error) => (error instanceof StartFailure ? false : Promise.reject(error)),
      ))
    )
      return;

    if (freeBytesAt(home) < LEAST_ROOM_BYTES) throw new SetupError(fullDiskAt(this.home));
    const installation = await withOfferToInstall(() => installNeo4j({ ...options, system }), confirm);
    this.installation = installation;
    const startAnew = async () => {
      options.say("Starting Neo4j …");
      const started = new Neo4jProcess(await launch(installation, home, { system, port }), home, system);
      const bookmarks = await this.use(started, signal);
      const missing = receiptsIn(home).filter((receipt) => !bookmarks.includes(receipt));
      if (!(await holdsReceipts(started, home, missing)))
        options.warn?.(
          "The store lacks writes that were acknowledged: its files were damaged, or replaced by older ones. Restore a backup if you need those writes.",
        );
      resetReceipts(home, bookmarks);
    };
    await startAnew().catch(async (error) => {
      if (!isDamagedLog(error)) throw error;
      const copy = await repairLog(installation, home, { ...options, system, signal });
      const outcome = options.acceptsLoss
        ? "What followed the damage was dropped"
        : "Its torn end was dropped, and nothing acknowledged was in that";
      options.warn?.(`Neo4j's transaction log was damaged. ${outcome}. The log as it was is in ${copy}.`);
      await startAnew();
    });
  }

  /** One that cannot open its store is ended, so that the next try starts afresh. Gives the bookmarks of what it holds. */
  private async use(neo4j: Neo4jProcess, signal: AbortSignal): Promise<string[]> {
    const bookmarks = await awaitReady(neo4j, this.home, signal).catch(async (error) => {
      if (error instanceof StartFailure) await neo4j.kill();
      throw error;
    });
    this.process = neo4j;
    this.login = loginFor(this.home, neo4j.running.port);
    return bookmarks;
  }

  private async isWell(): Promise<boolean> {
    if (!this.process?.seemsAlive()) return false;
    const failure = await this.probe?.read({ text: "RETURN 1" }).then(
      () => "",
      (error) => storyOf(error.cause ?? error),
    );
    return !BROKEN.test(failure ?? "") && !/^ServiceUnavailable|DatabaseUnavailable/.test(failure ?? "");
  }

  private async watch(): Promise<void> {
    try {
      if (freeBytesAt(this.home) > 0) this.passes.renew();
      if (await this.isWell()) return await layBallast(this.home);
      if (Date.now() < this.setback.until) return;
      await this.locked(() => this.ensureRunning());
      this.setback = { count: 0, until: 0, message: "" };
    } catch (error) {
      const { message } = error as Error;
      if (message !== this.setback.message && !this.stopping.signal.aborted) this.options.warn?.(message);
      // A start is costly and is tried ever more seldom. Looking for room is not.
      const count = message === fullDiskAt(this.home) ? 0 : this.setback.count + 1;
      this.setback = { count, message, until: Date.now() + Math.min(LONGEST_PAUSE_MS, count * 5000) };
    }
  }

  /** Java writes the archive as it exits. Only a whole one may be where the next start looks. */
  private keepClassArchive(): void {
    const fresh = freshArchiveIn(this.home);
    if (this.installation && existsSync(fresh)) {
      const copy = `${classArchiveOf(this.installation)}.${process.pid}`;
      try {
        copyFileSync(fresh, copy);
        renameSync(copy, classArchiveOf(this.installation));
      } catch {
        // A cache folder that cannot be written only makes the next start slower.
      }
    }
    rmSync(fresh, { force: true });
  }
}
