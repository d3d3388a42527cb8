import { randomBytes } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { unique } from "../../base/index.js";
import { type Credentials, changePassword, freeBytesAt, tryStatement } from "../connection/index.js";
import { isListening, type Neo4jProcess } from "./Neo4jProcess.js";
import { SetupError } from "./prerequisites.js";

const FACTORY_PASSWORD = "neo4j";
/** Recovering a large store takes minutes. A start that has failed is seen at once. */
const START_TIMEOUT_MS = 600_000;

const NO_ROOM_BYTES = 2 ** 20;

export const fullDiskAt = (home: string): string =>
  `The disk that holds ${home} is full, so Neo4j cannot run. Make room there.`;

/** Neo4j ran, and could not open the store. */
export class StartFailure extends SetupError {}

/** The password is random, and kept in a file that only the user can read. */
export function loginFor(home: string, port: number): Credentials {
  const file = join(home, "password");
  if (!existsSync(file)) writeFileSync(file, randomBytes(24).toString("base64url"), { mode: 0o600 });
  return { uri: `bolt://127.0.0.1:${port}`, username: "neo4j", password: readFileSync(file, "utf8").trim() };
}

const linesOf = (path: string) =>
  (existsSync(path) ? readFileSync(path, "utf8").trim().split("\n") : []).filter(
    (line) => !/^\s+(at |\.\.\. )/.test(line),
  );

function failureToStart(home: string, told: string[]): StartFailure {
  const log = join(home, "logs", "debug.log");
  const lines = linesOf(log);
  const causes = lines
    .slice(lines.findLastIndex((line) => /\bERROR\b.*(start|Start)/.test(line)) >>> 0)
    .filter((line) => line.startsWith("Caused by"));
  const story = unique([...told, ...causes]).map((line) => `  ${line.slice(0, 600)}`);
  return new StartFailure(`Neo4j did not start. It says:\n${story.join("\n")}\nThere is more in ${log}.`);
}

/** Neo4j goes on running when its one database has failed, and tells of that only when asked. */
async function reasonForBeingDown(login: Credentials): Promise<string | undefined> {
  const text = "SHOW DATABASE neo4j YIELD statusMessage";
  return (
    (await tryStatement<{ statusMessage: string }>(login, { database: "system" }, text)).rows[0]?.statusMessage ||
    undefined
  );
}

/** Waits until the database answers. Gives the bookmarks of all that it holds. */
export async function awaitReady(neo4j: Neo4jProcess, home: string, signal?: AbortSignal): Promise<string[]> {
  const isNew = !existsSync(join(home, "password"));
  const login = loginFor(home, neo4j.running.port);
  // After a crash Neo4j may build indexes anew, and until then refuses the statements that name them.
  const firstStatement = neo4j.running.followsCrash ? "CALL db.awaitIndexes(600)" : "RETURN 1";
  for (const deadline = Date.now() + START_TIMEOUT_MS; Date.now() < deadline; await sleep(40, undefined, { signal })) {
    // With no room it may hang, and cannot even log why.
    if (freeBytesAt(home) < NO_ROOM_BYTES) throw new StartFailure(fullDiskAt(home));
    if (!neo4j.seemsAlive()) throw failureToStart(home, linesOf(join(home, "console.log")).slice(-8));
    if (!(await isListening(neo4j.running.port))) continue;
    if (isNew) await changePassword(login, FACTORY_PASSWORD);
    const { failure, bookmarks } = await tryStatement(login, { database: "neo4j" }, firstStatement);
    if (!failure) return bookmarks;
    // The first start may have been cut short between writing the file and changing the password.
    if (
      /Unauthorized/.test(failure) &&
      /Unauthorized|RateLimit/.test((await changePassword(login, FACTORY_PASSWORD)) ?? "")
    )
      throw new SetupError(
        `The local Neo4j does not take the password in ${join(home, "password")}. Put that file back as it was.`,
      );
    const reason = BROKEN.test(failure) ? failure : await reasonForBeingDown(login);
    if (reason) throw failureToStart(home, [reason]);
  }
  throw new StartFailure(
    `Neo4j did not start within ${START_TIMEOUT_MS / 60_000} minutes. See ${join(home, "logs", "debug.log")}.`,
  );
}

/** After a write that failed, Neo4j refuses all work until it is started again. */
export const BROKEN = /critical error|needs to be restarted/;
