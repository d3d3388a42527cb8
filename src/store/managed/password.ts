import { randomBytes } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import neo4j, { type Neo4jError } from "neo4j-driver";
import { SetupError } from "./prerequisites.js";

const FACTORY_PASSWORD = "neo4j";
const READY_TIMEOUT_MS = 300_000;

/** Gives the error's code, or null if it worked. */
async function attempt(
  uri: string,
  password: string,
  database: string,
  text: string,
  parameters = {},
): Promise<string | null> {
  const driver = neo4j.driver(uri, neo4j.auth.basic("neo4j", password));
  try {
    await driver.session({ database }).run(text, parameters);
    return null;
  } catch (error) {
    return (error as Neo4jError).code;
  } finally {
    await driver.close();
  }
}

/** Waits until the database answers to a random password, which is kept in a file that only the user can read. */
export async function secure(uri: string, file: string): Promise<string> {
  const isNew = !existsSync(file);
  if (isNew) writeFileSync(file, randomBytes(24).toString("base64url"), { mode: 0o600 });
  const password = readFileSync(file, "utf8").trim();
  const replaceFactoryPassword = () =>
    attempt(uri, FACTORY_PASSWORD, "system", "ALTER CURRENT USER SET PASSWORD FROM $old TO $password", {
      old: FACTORY_PASSWORD,
      password,
    });
  if (isNew) await replaceFactoryPassword();
  for (const deadline = Date.now() + READY_TIMEOUT_MS; ; await sleep(100)) {
    let code = await attempt(uri, password, "neo4j", "RETURN 1");
    if (code === null) return password;
    // The first start may have been cut short between writing the file and changing the password.
    if (/Unauthorized/.test(code)) code = await replaceFactoryPassword();
    if (/Unauthorized|RateLimit/.test(code ?? ""))
      throw new SetupError(`The local Neo4j does not take the password in ${file}. Put that file back as it was.`);
    if (code === "ServiceUnavailable" || Date.now() > deadline)
      throw new SetupError(`The local Neo4j stopped answering while it started (${code}).`);
  }
}
