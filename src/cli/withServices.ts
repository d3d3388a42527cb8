import { resolve } from "node:path";
import envPaths from "env-paths";
import { pino } from "pino";
import { createServices, type Services, stopServices } from "../access/index.js";
import { InputError, type Limits, readSettings } from "../base/index.js";
import { Database, type DatabaseLogin, DEFAULT_NEO4J_VERSION, LocalNeo4j, openStore } from "../store/index.js";
import { upgradeStore } from "../writes/index.js";
import { confirm, say } from "./terminal.js";

export interface StoreOptions {
  data?: string;
}

export interface Interruption {
  /** Aborts at the first Ctrl-C or SIGTERM. */
  signal: AbortSignal;
  /** Makes the first signal wait for the command to end; a second one still cuts it short. */
  finishGently(): void;
}

/** Under npm one Ctrl-C arrives twice: from the terminal, and passed on. */
const SAME_SIGNAL_MS = 500;

function localNeo4j({ data }: StoreOptions, signal: AbortSignal, warn: (message: string) => void): LocalNeo4j {
  const { env } = process;
  const folders = envPaths("plenum", { suffix: "" });
  return new LocalNeo4j({
    dataFolder: resolve(data || env.PLENUM_DATA || folders.data),
    cacheFolder: resolve(env.PLENUM_CACHE || folders.cache),
    version: env.PLENUM_NEO4J_VERSION || DEFAULT_NEO4J_VERSION,
    javaHome: env.JAVA_HOME,
    say: process.stderr.isTTY ? say : () => {},
    signal,
    warn,
    confirm: process.stdin.isTTY && process.stderr.isTTY ? confirm : undefined,
    acceptsLoss: env.PLENUM_DROP_DAMAGED_LOG === "1",
  });
}

function connectionTo(
  local: LocalNeo4j | undefined,
  { databaseTimeoutMs: timeoutMs, freeDiskMb }: Limits,
): DatabaseLogin {
  if (local)
    return {
      ...local.login,
      database: "neo4j",
      timeoutMs,
      disk: { home: local.home, reserveBytes: freeDiskMb * 2 ** 20 },
    };
  const { NEO4J_URI: uri = "", NEO4J_USERNAME, NEO4J_PASSWORD: password = "", NEO4J_DATABASE } = process.env;
  if (!/^(bolt|neo4j)(\+s|\+ssc)?:\/\/[^@\s]+$/.test(uri))
    throw new InputError("NEO4J_URI must look like neo4j://host:7687, with no name or password in it.");
  return { uri, username: NEO4J_USERNAME || "neo4j", password, database: NEO4J_DATABASE || undefined, timeoutMs };
}

/** Runs a command on the store, and whatever happens leaves no process behind. */
export async function withServices(
  options: StoreOptions,
  command: (services: Services, interruption: Interruption) => Promise<void>,
  logLevel?: string,
): Promise<void> {
  const settings = readSettings(process.env);
  const logger = pino(
    { level: logLevel ?? settings.logLevel, base: undefined, timestamp: pino.stdTimeFunctions.isoTime },
    process.stderr,
  );
  const interrupted = new AbortController();
  let [gently, firstAt] = [false, 0];
  const cutShort = new Promise<"cut">((cut) => {
    for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) {
      process.on(name, () => {
        firstAt ||= Date.now();
        interrupted.abort();
        if (!gently || Date.now() - firstAt > SAME_SIGNAL_MS) cut("cut");
      });
    }
  });
  let services: Services | undefined;
  const local = process.env.NEO4J_URI
    ? undefined
    : localNeo4j(options, interrupted.signal, (message) =>
        services && !process.stderr.isTTY ? logger.error(message) : say(message),
      );

  async function run(): Promise<void> {
    await local?.start();
    services = createServices(new Database(connectionTo(local, settings)), settings, logger);
    await openStore(services.database, local ? undefined : process.env.NEO4J_FORMER_PASSWORD);
    await upgradeStore(services, services.importer, say);
    await command(services, {
      signal: interrupted.signal,
      finishGently: () => {
        gently = true;
      },
    });
    await services.importer.close();
  }
  try {
    const running = run();
    running.catch(() => {});
    if ((await Promise.race([running, cutShort])) === "cut") process.exitCode = 130;
  } finally {
    if (services) await stopServices(services);
    await local?.stop().catch((error) => say((error as Error).message));
  }
}
