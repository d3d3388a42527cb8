import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { OperatingSystem } from "../../system/index.js";

/** What running.json holds. */
export interface Running {
  pid: number;
  port: number;
  /** An argument that no other process has. The first release gave none. */
  mark?: string;
  obeysStopFile?: boolean;
  followsCrash?: boolean;
}

const STOP_TIMEOUT_MS = 120_000;
const REAP_TIMEOUT_MS = 1000;

export const recordIn = (home: string): string => join(home, "running.json");
export const stopFileIn = (home: string): string => join(home, "stop");

export function hasProcess(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

export const isListening = (port: number): Promise<boolean> =>
  new Promise((resolve) => {
    const socket = connect(port, "127.0.0.1", () => resolve(Boolean(socket.destroy())));
    socket.on("error", () => resolve(false));
  });

function lastRunIn(home: string): Running | undefined {
  try {
    return JSON.parse(readFileSync(recordIn(home), "utf8"));
  } catch {
    return undefined;
  }
}

/** A Neo4j that some Plenum started. Its process id may since have passed to another program, so no signal goes out without proof. */
export class Neo4jProcess {
  constructor(
    readonly running: Running,
    private readonly home: string,
    private readonly system: OperatingSystem,
  ) {}

  /** The one that running.json names, if it still runs. */
  static async find(home: string, system: OperatingSystem): Promise<Neo4jProcess | undefined> {
    const running = lastRunIn(home);
    if (!running || !hasProcess(running.pid)) return undefined;
    const found = new Neo4jProcess(running, home, system);
    // Where the system does not tell, one that listens can be used: it still has to take our password.
    return (found.isOurs() ?? (await isListening(running.port))) ? found : undefined;
  }

  private isOurs(): boolean | undefined {
    const { pid, mark = this.home } = this.running;
    return this.system.commandLineOf(pid)?.includes(mark);
  }

  /** Cheap enough to ask often. */
  seemsAlive(): boolean {
    return hasProcess(this.running.pid) && (!this.system.tellsCommandLinesQuickly || this.isOurs() !== false);
  }

  private signal(name: NodeJS.Signals): boolean {
    try {
      return this.isOurs() === true && process.kill(this.running.pid, name);
    } catch {
      return false;
    }
  }

  private async endsWithin(ms: number): Promise<boolean> {
    for (const deadline = Date.now() + ms; this.seemsAlive(); await sleep(25)) if (Date.now() > deadline) return false;
    // Until it is reaped, lists of processes still show it.
    for (const deadline = Date.now() + REAP_TIMEOUT_MS; hasProcess(this.running.pid) && Date.now() < deadline; )
      await sleep(10);
    for (const file of [recordIn(this.home), stopFileIn(this.home)]) rmSync(file, { force: true });
    return true;
  }

  private askToStop(): boolean {
    if (!this.running.obeysStopFile) return this.signal("SIGTERM");
    writeFileSync(stopFileIn(this.home), "");
    return true;
  }

  async stop(): Promise<void> {
    // Until it listens it has no handler for a gentle stop, and nothing to lose.
    const isAsked = (await isListening(this.running.port)) && this.askToStop();
    if (!isAsked || !(await this.endsWithin(STOP_TIMEOUT_MS))) await this.kill();
  }

  async kill(): Promise<void> {
    await this.endsWithin(this.signal("SIGKILL") ? STOP_TIMEOUT_MS : 0);
  }
}
