import { join } from "node:path";
import { lock } from "proper-lockfile";
import { inject } from "vitest";
import { Database } from "../../src/store/Database.js";

/** For tests that look at a whole store. They take turns on one Neo4j, since starting and warming another takes long. */
export async function borrowEmptyStore() {
  const { dataFolder, connection } = inject("spare");
  const release = await lock(dataFolder, {
    lockfilePath: join(dataFolder, "borrowed"),
    stale: 600_000,
    retries: { retries: 2000, maxTimeout: 200, minTimeout: 200 },
  });
  const database = new Database(connection);
  await database.write({ text: "MATCH (node) DETACH DELETE node" }).finally(() => database.close());
  return { connection, stop: () => release() };
}
