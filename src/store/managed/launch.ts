import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { closeSync, existsSync, mkdirSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { totalmem } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { OperatingSystem } from "../../system/index.js";
import type { Installation } from "./install.js";
import { type Running, recordIn, stopFileIn } from "./Neo4jProcess.js";
import { isCalendarVersion, SetupError } from "./prerequisites.js";

const STOPPER = fileURLToPath(new URL("../../../data/StopWhenAsked.java", import.meta.url));

export interface LaunchOptions {
  system: OperatingSystem;
  port?: number;
  /** Lets Neo4j cut its log short at the first damage. */
  dropsDamagedLog?: boolean;
}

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

function writeConfig(home: string, port: number, version: string, dropsDamagedLog: boolean): void {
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
    // Only a checkpoint frees the logs, and by default one comes every quarter of an hour.
    "db.checkpoint.interval.time": "20s",
    "db.tx_log.rotation.size": "16m",
    "db.transaction.bookmark_ready_timeout": "3s",
    "internal.dbms.tx_log.fail_on_corrupted_log_files": !dropsDamagedLog,
    "db.checkpoint.iops.limit": -1,
    "db.transaction.monitor.check.interval": "500ms",
    "server.memory.pagecache.size": `${megabytes(0.15, 256, 4096)}m`,
    // Else a statement is planned anew for each order of magnitude in the length of each of its lists and texts.
    "internal.cypher.use_parameter_size": false,
    // Without it, stopping takes ten seconds.
    "internal.dbms.bolt.netty_server_shutdown_quiet_period": 0,
    "server.config.strict_validation.enabled": false,
    ...(isCalendarVersion(version)
      ? { "dbms.fleet_manager.enabled": false, "server.fleet_discovery.enabled": false }
      : {}),
  };
  mkdirSync(join(home, "conf"), { recursive: true });
  const lines = Object.entries(settings).map(([name, value]) => `${name}=${value}\n`);
  writeFileSync(join(home, "conf", "neo4j.conf"), lines.join(""));
}

/** An archive of the loaded classes nearly halves the start. It fits only the Java that made it. */
export const classArchiveOf = ({ folder, java }: Installation): string => join(folder, `classes-${java.version}.jsa`);
export const freshArchiveIn = (home: string): string => join(home, "classes.jsa");

/** Starts Neo4j in a process group of its own, so that it outlives this process if another still needs it. */
export async function launch(
  installation: Installation,
  home: string,
  { system, port, dropsDamagedLog = false }: LaunchOptions,
): Promise<Running> {
  const { folder, version, java } = installation;
  const listening = port ?? (await freePort());
  writeConfig(home, listening, version, dropsDamagedLog);
  const mark = `-Dplenum.run=${randomBytes(8).toString("hex")}`;
  // Java runs a source file only if it comes with its compiler.
  const obeysStopFile = !system.hasGentleSignal && existsSync(system.javaIn(java.home, "javac"));
  rmSync(stopFileIn(home), { force: true });
  const archive = classArchiveOf(installation);
  const archiveFlag = existsSync(archive)
    ? `-XX:SharedArchiveFile=${archive}`
    : `-XX:ArchiveClassesAtExit=${freshArchiveIn(home)}`;
  const followsCrash = existsSync(join(home, "data")) && !endedInGoodOrder(home);
  const log = openSync(join(home, "console.log"), "w");
  const child = spawn(
    java.command,
    [
      "-cp",
      join(folder, "lib", "*"),
      `-Xmx${megabytes(0.15, 768, 3072)}m`,
      "-XX:+UseParallelGC",
      ...(dropsDamagedLog ? [] : ["-XX:+ExitOnOutOfMemoryError"]),
      mark,
      ...(java.hasBaseArchive ? [archiveFlag] : []),
      "-Xlog:cds=off,cds+dynamic=off",
      ...["java.nio", "java.io", "sun.nio.ch"].map((name) => `--add-opens=java.base/${name}=ALL-UNNAMED`),
      // Letter case must not depend on the user's language.
      "-Duser.language=en",
      "-Dfile.encoding=UTF-8",
      ...(obeysStopFile ? [STOPPER, stopFileIn(home)] : []),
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
  const running = { pid: child.pid, port: listening, mark, obeysStopFile, followsCrash };
  try {
    writeFileSync(recordIn(home), JSON.stringify(running));
  } catch (error) {
    // With no record of it, nobody could stop it later.
    child.kill("SIGKILL");
    throw error;
  }
  return running;
}

/** Of the last Neo4j that was started here. */
export function lastPortIn(home: string): number | undefined {
  const file = join(home, "conf", "neo4j.conf");
  return Number(existsSync(file) && /bolt\.listen_address=.*:(\d+)/.exec(readFileSync(file, "utf8"))?.[1]) || undefined;
}

function endedInGoodOrder(home: string): boolean {
  const log = join(home, "console.log");
  return existsSync(log) && /Stopped\.\s*$/.test(readFileSync(log, "utf8"));
}
