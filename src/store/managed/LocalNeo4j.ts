import { randomBytes } from "node:crypto";
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import lockfile from "proper-lockfile";
import { installNeo4j } from "./install.js";
import {
  classArchiveOf,
  freshArchiveIn,
  type Installation,
  isListening,
  isRunning,
  javaFor,
  launch,
  type Running,
  waitUntilGone,
  waitUntilListening,
} from "./launch.js";
import { secure } from "./password.js";

export interface LocalOptions {
  dataFolder: string;
  cacheFolder: string;
  version: string;
  javaHome?: string;
  say(message: string): void;
  signal?: AbortSignal;
}

const STOP_TIMEOUT_MS = 120_000;
const WATCH_EVERY_MS = 1000;

/**
 * The Neo4j of one data folder. All Plenum processes on that folder share it: the first starts it,
 * the last stops it, and one that a killed process left running is adopted.
 */
export class LocalNeo4j {
  readonly username = "neo4j";
  password = "";
  private port = 0;
  private readonly home: string;
  private readonly pass: string;
  private installation: Installation | undefined;
  private watching: NodeJS.Timeout | undefined;
  private reviving: Promise<void> | undefined;

  constructor(private readonly options: LocalOptions) {
    mkdirSync(join(options.dataFolder, "neo4j", "users"), { recursive: true, mode: 0o700 });
    this.home = realpathSync(join(options.dataFolder, "neo4j"));
    this.pass = join(this.home, "users", `${process.pid}-${randomBytes(4).toString("hex")}`);
  }

  get uri(): string {
    return `bolt://127.0.0.1:${this.port}`;
  }

  /** Call `stop` afterwards, even if this fails. */
  async start(): Promise<void> {
    await this.locked(async () => {
      writeFileSync(this.pass, "");
      await this.ensureRunning();
    });
    this.watching = setInterval(() => this.revive(), WATCH_EVERY_MS).unref();
  }

  async stop(): Promise<void> {
    clearInterval(this.watching);
    await this.reviving;
    await this.locked(async () => {
      rmSync(this.pass, { force: true });
      const running = this.running();
      if (this.hasOtherUsers() || !running) return;
      // Until it listens it has no handler for a gentle stop, and nothing to lose.
      process.kill(running.pid, (await isListening(running.port)) ? "SIGTERM" : "SIGKILL");
      for (const deadline = Date.now() + STOP_TIMEOUT_MS; isRunning(running.pid); await sleep(25)) {
        if (Date.now() > deadline) process.kill(running.pid, "SIGKILL");
      }
      await waitUntilGone(running.pid);
      this.keepClassArchive();
    });
  }

  private async locked(work: () => Promise<void>): Promise<void> {
    const release = await lockfile.lock(this.home, {
      lockfilePath: join(this.home, "lock"),
      stale: 5000,
      retries: { forever: true, minTimeout: 50, maxTimeout: 250 },
      onCompromised: () => {},
    });
    await work().finally(() => release().catch(() => {}));
  }

  private lastRun(): Running | undefined {
    try {
      return JSON.parse(readFileSync(join(this.home, "running.json"), "utf8"));
    } catch {
      return undefined;
    }
  }

  private running(): Running | undefined {
    const last = this.lastRun();
    return last && isRunning(last.pid, this.home) ? last : undefined;
  }

  private hasOtherUsers(): boolean {
    const users = join(this.home, "users");
    for (const name of readdirSync(users))
      if (!isRunning(Number.parseInt(name, 10))) rmSync(join(users, name), { force: true });
    return readdirSync(users).some((name) => join(users, name) !== this.pass);
  }

  private async ensureRunning(): Promise<void> {
    const { cacheFolder, version, javaHome, say, signal } = this.options;
    let running = this.running();
    if (!running) {
      const java = javaFor(version, javaHome);
      this.installation = { folder: await installNeo4j(cacheFolder, version, say), version, java };
      say("Starting Neo4j …");
      // Those that are still connected expect it on the port that it had.
      running = await launch(
        this.installation,
        this.home,
        this.port || (this.hasOtherUsers() ? this.lastRun()?.port : undefined),
      );
      writeFileSync(join(this.home, "running.json"), JSON.stringify(running));
    }
    this.port = running.port;
    await waitUntilListening(running, this.home, signal);
    this.password = await secure(this.uri, join(this.home, "password"));
  }

  private revive(): void {
    if (this.reviving || this.running()) return;
    this.reviving = this.locked(() => this.ensureRunning())
      .catch((error) => this.options.say((error as Error).message))
      .finally(() => {
        this.reviving = undefined;
      });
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
