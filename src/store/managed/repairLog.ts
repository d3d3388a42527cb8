import { cpSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { OperatingSystem } from "../../system/index.js";
import { logFolderIn, receiptsIn, tryStatement } from "../connection/index.js";
import { awaitReady, loginFor, StartFailure } from "./awaitReady.js";
import type { Installation } from "./install.js";
import { launch } from "./launch.js";
import { Neo4jProcess } from "./Neo4jProcess.js";
import { SetupError } from "./prerequisites.js";

export async function holdsReceipts(neo4j: Neo4jProcess, home: string, bookmarks: string[]): Promise<boolean> {
  const login = loginFor(home, neo4j.running.port);
  return !bookmarks.length || !(await tryStatement(login, { database: "neo4j", bookmarks }, "RETURN 1")).failure;
}

/** Damage that Neo4j reads as a length makes it ask for gigabytes. */
export const isDamagedLog = (error: unknown): boolean =>
  error instanceof StartFailure &&
  /fail_on_corrupted_log_files|Error reading transaction logs|OutOfMemoryError/.test(error.message);

/**
 * A write that a full disk tore leaves a tail in the log that Neo4j will not read past. Neo4j is made to drop that, on a
 * port where no one else can write. If a receipt is then missing, the damage was no such tail, and the log is put back.
 * Gives the folder that holds the log as it was.
 */
export async function repairLog(
  installation: Installation,
  home: string,
  { system, signal, acceptsLoss }: { system: OperatingSystem; signal?: AbortSignal; acceptsLoss?: boolean },
): Promise<string> {
  const receipts = acceptsLoss ? [] : receiptsIn(home);
  const wayOn =
    "Restore a backup into a new data folder, or set PLENUM_DROP_DAMAGED_LOG=1 for one start to go on without what follows the damage.";
  if (!acceptsLoss && !receipts.length)
    throw new SetupError(
      `Neo4j's transaction log is damaged, and nothing tells whether acknowledged writes follow the damage. ${wayOn}`,
    );
  const [log, copy] = [logFolderIn(home), join(home, `damaged-log-${new Date().toISOString().replace(/\D/g, "")}`)];
  try {
    cpSync(log, copy, { recursive: true });
  } catch (error) {
    rmSync(copy, { recursive: true, force: true });
    throw error;
  }
  let neo4j: Neo4jProcess | undefined;
  try {
    neo4j = new Neo4jProcess(await launch(installation, home, { system, dropsDamagedLog: true }), home, system);
    await awaitReady(neo4j, home, signal);
    if (!(await holdsReceipts(neo4j, home, receipts)))
      throw new SetupError(
        `Neo4j's transaction log is damaged before writes that were acknowledged, so it was left as it is. ${wayOn}`,
      );
  } catch (error) {
    await neo4j?.kill();
    rmSync(log, { recursive: true, force: true });
    renameSync(copy, log);
    throw error;
  }
  await neo4j.stop();
  return copy;
}
