import { randomUUID } from "node:crypto";
import { expect, it, onTestFinished } from "vitest";
import { Database } from "../../src/store/Database.js";
import { workersStore } from "../support/stores.js";

/** A node that a transaction keeps locked until the test ends, and a statement that has to wait for it. */
async function lockedNode() {
  const database = new Database({ ...workersStore().connection, timeoutMs: 100_000 });
  const match = `MATCH (node:Locked {id: '${randomUUID()}'})`;
  await database.write({ text: match.replace("MATCH", "CREATE") });
  let [holding, release] = [];
  await new Promise((isLocked, reject) => {
    holding = database
      .transaction(async (run) => {
        await run({ text: `${match} DELETE node` });
        await new Promise((resolve) => {
          release = resolve;
          isLocked();
        });
      })
      .catch(reject);
  });
  onTestFinished(async () => {
    release();
    await holding;
    await database.close();
  });
  return { database, statement: { text: `${match} SET node.isReached = true` } };
}

it("a write that waits for a lock until its time is up is told of the limit", async () => {
  const { database, statement } = await lockedNode();
  await expect(database.write(statement, {}, 2000)).rejects.toMatchObject({
    code: "TIMEOUT",
    message: expect.stringContaining("2000 ms"),
  });
});

it("a write that Neo4j ends early, while it waits for a lock, is told to try again", async () => {
  const { database, statement } = await lockedNode();
  const failure = database.write(statement).catch((error) => error);
  const text = `SHOW TRANSACTIONS YIELD transactionId, currentQuery, status
    WHERE currentQuery = $text AND status STARTS WITH 'Blocked' RETURN transactionId`;
  const blocked = () => database.read({ text }, statement);
  await expect.poll(blocked, { timeout: 60_000 }).toHaveLength(1);
  await database.read({ text: "TERMINATE TRANSACTIONS $transactionId" }, (await blocked())[0]);
  expect(await failure).toMatchObject({ code: "DATABASE_UNAVAILABLE", message: expect.stringContaining("Try again") });
});
