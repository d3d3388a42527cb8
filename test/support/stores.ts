import { inject } from "vitest";
import { Database } from "../../src/store/Database.js";

export const workersStore = () => inject("stores")[Number(process.env.VITEST_POOL_ID) - 1];

async function empty(connection) {
  const database = new Database(connection);
  await database
    .write({ text: "MATCH (node) CALL (node) { DETACH DELETE node } IN TRANSACTIONS OF 5000 ROWS" })
    .finally(() => database.close());
}

/** For tests that look at a whole store. It is emptied afterwards too, or their tokens would lock the next file out. */
export async function borrowEmptyStore() {
  const store = workersStore();
  await empty(store.connection);
  return { ...store, stop: () => empty(store.connection) };
}
