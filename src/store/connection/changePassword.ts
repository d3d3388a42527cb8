import neo4j from "neo4j-driver";
import type { DatabaseLogin } from "./Connections.js";
import { storyOf } from "./retries.js";

export type Credentials = Pick<DatabaseLogin, "uri" | "username" | "password">;

/** Runs one statement on a connection of its own. `failure` is as `storyOf` tells it. */
export async function tryStatement<Row>(
  { uri, username, password }: Credentials,
  session: { database: string; bookmarks?: string[] },
  text: string,
  parameters = {},
): Promise<{ rows: Row[]; bookmarks: string[]; failure?: string }> {
  const driver = neo4j.driver(uri, neo4j.auth.basic(username, password), { connectionAcquisitionTimeout: 30_000 });
  try {
    const opened = driver.session(session);
    const { records } = await opened.run(text, parameters);
    return { rows: records.map((record) => record.toObject() as Row), bookmarks: opened.lastBookmarks() };
  } catch (error) {
    return { rows: [], bookmarks: [], failure: storyOf(error) || String(error) };
  } finally {
    await driver.close();
  }
}

/** From the former password to the login's. Gives why that failed, if it did. */
export async function changePassword(login: Credentials, former: string): Promise<string | undefined> {
  const text = "ALTER CURRENT USER SET PASSWORD FROM $former TO $password";
  const { password } = login;
  return (await tryStatement({ ...login, password: former }, { database: "system" }, text, { former, password }))
    .failure;
}
