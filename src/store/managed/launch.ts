import { spawn, spawnSync } from "node:child_process";
import { closeSync, existsSync, mkdirSync, openSync, readFileSync, writeFileSync } from "node:fs";
import { type AddressInfo, connect, createServer } from "node:net";
import { totalmem } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { findJava, type Java, SetupError } from "./prerequisites.js";

export interface Installation {
  /** Where `lib` is. */
  folder: string;
  version: string;
  java: Java;
}

export interface Running {
  pid: number;
  port: number;
}

const START_TIMEOUT_MS = 300_000;
const isCalendarVersion = (version: string) => Number.parseInt(version, 10) > 5;

export const javaFor = (version: string, home: string | undefined): Java =>
  findJava(home, isCalendarVersion(version) ? 21 : 17);

function freePort(): Promise<number> {
  return new Promise((resolve, reject) => {
    const server = createServer().on("error", reject);
    server.listen(0, "127.0.0.1", () => {
      const { port } = server.address() as AddressInfo;
      server.close(() => resolve(port));
    });
  });
}

const megabytes = (share: number, least: number, most: number) => {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity) / 2 ** 20;
  return Math.round(Math.min(most, Math.max(least, memory * share)));
};

function writeConfig(home: string, port: number, version: string): void {
  const settings = {
    "server.default_listen_address": "127.0.0.1",
    "server.bolt.listen_address": `127.0.0.1:${port}`,
    "server.bolt.advertised_address": `127.0.0.1:${port}`,
    "server.http.enabled": false,
    "server.https.enabled": false,
    "dbms.security.auth_enabled": true,
    "dbms.usage_report.enabled": false,
    "client.allow_telemetry": false,
    "db.tx_log.preallocate": false,
    "db.tx_log.rotation.retention_policy": "keep_none",
    "db.checkpoint": "volumetric",
    "db.checkpoint.iops.limit": -1,
    "db.transaction.monitor.check.interval": "500ms",
    "server.memory.pagecache.size": `${megabytes(0.15, 256, 4096)}m`,
    // Without it, stopping takes ten seconds.
    "internal.dbms.bolt.netty_server_shutdown_quiet_period": 0,
    "server.config.strict_validation.enabled": false,
    ...(isCalendarVersion(version)
      ? { "dbms.fleet_manager.enabled": false, "server.fleet_discovery.enabled": false }
      : {}),
  };
  mkdirSync(join(home, "conf"), { recursive: true });
  writeFileSync(
    join(home, "conf", "neo4j.conf"),
    Object.entries(settings)
      .map(([name, value]) => `${name}=${value}\n`)
      .join(""),
  );
}

/** An archive of the loaded classes nearly halves the start. It fits only the Java that made it. */
export const classArchiveOf = ({ folder, java }: Installation): string => join(folder, `classes-${java.version}.jsa`);
export const freshArchiveIn = (home: string): string => join(home, "classes.jsa");

/** Starts Neo4j in a process group of its own, so that it outlives this process if another still needs it. */
export async function launch(installation: Installation, home: string, port?: number): Promise<Running> {
  const { folder, version, java } = installation;
  const listening = port ?? (await freePort());
  writeConfig(home, listening, version);
  const archive = classArchiveOf(installation);
  const log = openSync(join(home, "console.log"), "w");
  const child = spawn(
    java.command,
    [
      "-cp",
      join(folder, "lib", "*"),
      `-Xmx${megabytes(0.15, 768, 3072)}m`,
      "-XX:+UseParallelGC",
      "-XX:+ExitOnOutOfMemoryError",
      existsSync(archive) ? `-XX:SharedArchiveFile=${archive}` : `-XX:ArchiveClassesAtExit=${freshArchiveIn(home)}`,
      "-Xlog:cds=off,cds+dynamic=off",
      ...["java.nio", "java.io", "sun.nio.ch"].map((name) => `--add-opens=java.base/${name}=ALL-UNNAMED`),
      // Letter case must not depend on the user's language.
      "-Duser.language=en",
      "-Dfile.encoding=UTF-8",
      isCalendarVersion(version) ? "org.neo4j.server.Neo4jCommunity" : "org.neo4j.server.CommunityEntryPoint",
      `--home-dir=${home}`,
      `--config-dir=${join(home, "conf")}`,
      "--console-mode",
    ],
    { detached: true, windowsHide: true, stdio: ["ignore", log, log] },
  );
  closeSync(log);
  child.on("error", () => {}).unref();
  if (!child.pid) throw new SetupError(`${java.command} could not be started.`);
  return { pid: child.pid, port: listening };
}

/** A process id may have been given to another program since, so the command line is checked where it can be read. */
export function isRunning(pid: number, mark = ""): boolean {
  try {
    process.kill(pid, 0);
    if (process.platform === "win32") return true;
    const command =
      process.platform === "linux"
        ? readFileSync(`/proc/${pid}/cmdline`, "utf8")
        : String(spawnSync("ps", ["-ww", "-o", "command=", "-p", String(pid)]).stdout);
    // One that has ended but is not yet reaped has no command line.
    return command !== "" && command.includes(mark);
  } catch {
    return false;
  }
}

/** Waits a moment for an ended process to be reaped, so that no list of processes still shows it. */
export async function waitUntilGone(pid: number): Promise<void> {
  try {
    for (const deadline = Date.now() + 1000; Date.now() < deadline; await sleep(10)) process.kill(pid, 0);
  } catch {
    // There is no such process any more.
  }
}

export const isListening = (port: number): Promise<boolean> =>
  new Promise((resolve) => {
    const socket = connect(port, "127.0.0.1", () => resolve(Boolean(socket.destroy())));
    socket.on("error", () => resolve(false));
  });

export async function waitUntilListening({ pid, port }: Running, home: string, signal?: AbortSignal): Promise<void> {
  for (
    const deadline = Date.now() + START_TIMEOUT_MS;
    !(await isListening(port));
    await sleep(40, undefined, { signal })
  ) {
    if (isRunning(pid) && Date.now() < deadline) continue;
    const log = join(home, "console.log");
    throw new SetupError(
      `Neo4j did not start. The end of ${log}:\n${readFileSync(log, "utf8")
        .trim()
        .split("\n")
        .filter((line) => !/^\s+at /.test(line))
        .slice(-8)
        .join("\n")}`,
    );
  }
}
