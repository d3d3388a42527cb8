import { spawnSync } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it, onTestFinished } from "vitest";
import { Database } from "../../src/store/Database.js";
import { openStore } from "../../src/store/openStore.js";
import { Snapshots } from "../../src/store/Snapshots.js";
import { startBoltMock } from "../support/boltMock.js";

async function connected(faults = {}, scheme = "neo4j", tls?) {
  const mock = await startBoltMock(faults, tls);
  const database = new Database({
    uri: `${scheme}://${mock.address}`,
    username: "u",
    password: "p",
    database: "neo4j",
    timeoutMs: 10_000,
  });
  onTestFinished(() => database.close().then(mock.stop));
  return { mock, database };
}
const WRITE = "jobs/create";
const TIMED_OUT = "Neo.ClientError.Transaction.TransactionTimedOutClientConfiguration";
const inTransaction = (database) => database.transaction((run) => run(WRITE));

describe.each([
  "Neo.ClientError.Cluster.NotALeader",
  "Neo.TransientError.Transaction.LeaderSwitch",
  "Neo.TransientError.Transaction.LeaseExpired",
  "Neo.TransientError.Request.NoThreadsAvailable",
  "Neo.TransientError.General.MemoryPoolOutOfMemoryError",
  "Neo.TransientError.Transaction.DeadlockDetected",
])("after %s", (code) => {
  it.each(["neo4j", "bolt"])("a statement and a commit are sent again over %s://", async (scheme) => {
    const { mock, database } = await connected({ RUN: [code, code], COMMIT: [code] }, scheme);
    await database.write(WRITE);
    expect(mock.count("RUN")).toBe(3);
    await inTransaction(database);
    expect(mock.count("COMMIT")).toBe(2);
  });
});

describe("when the connection breaks", () => {
  it("what cannot have been stored is sent again", async () => {
    const { mock, database } = await connected({ RUN: ["hang up", undefined, "hang up"] });
    await database.read("store/state");
    await inTransaction(database);
    expect([mock.count("RUN"), mock.count("COMMIT")]).toEqual([4, 1]);
  });

  it("what may have been stored is not", async () => {
    const { mock, database } = await connected({ PULL: ["hang up"], COMMIT: ["hang up"] });
    await expect(database.write(WRITE)).rejects.toMatchObject({ code: "DATABASE_UNAVAILABLE" });
    await expect(inTransaction(database)).rejects.toMatchObject({ code: "DATABASE_UNAVAILABLE" });
    expect([mock.count("RUN"), mock.count("COMMIT")]).toEqual([2, 1]);
  });

  it("in silence, a request's first read takes a new one", async () => {
    const { mock, database } = await connected();
    await Promise.all([1, 2, 3].map(() => database.read("store/state")));
    mock.silenceConnections();
    expect(await database.read("store/state", {}, { isInstant: true })).toEqual([]);
    expect(await database.write(WRITE)).toEqual([]);
  });

  it("in silence while it is idle, a write is sent once, on a new one", async () => {
    const { mock, database } = await connected();
    await database.read("store/state");
    mock.silenceConnections();
    await sleep(5200);
    await database.write(WRITE);
    expect(mock.count("RUN")).toBe(2);
  });
});

it.each([
  ["Neo.ClientError.Security.Forbidden", "STORE_UNUSABLE", "lacks a right"],
  ["Neo.ClientError.Security.CredentialsExpired", "STORE_UNUSABLE", "has expired"],
  ["Neo.ClientError.Security.Unauthorized", "STORE_UNUSABLE", "refused the login"],
  [
    ["Neo.ClientError.Transaction.TransactionHookFailed", "You have exceeded the logical size limit of 200000 nodes"],
    "STORAGE_FULL",
    "Aura",
  ],
  [
    ["Neo.DatabaseError.Transaction.TransactionCommitFailed", "No space left on device"],
    "STORAGE_FULL",
    "disk is full",
  ],
])("%s is told as what it is, and not tried again", async (fault, code, words) => {
  const { mock, database } = await connected({ RUN: [fault] });
  await expect(database.write(WRITE)).rejects.toMatchObject({ code, message: expect.stringContaining(words) });
  expect(mock.count("RUN")).toBe(1);
});

it.each([
  ["without", undefined],
  ["with", ["FB:any"]],
])("a Neo4j too slow for the read that starts a request is unavailable, %s a bookmark", async (_, bookmarks) => {
  const { database } = await connected({ RUN: Array(2).fill(TIMED_OUT) });
  await expect(new Snapshots(database).take(bookmarks)).rejects.toMatchObject({
    code: "DATABASE_UNAVAILABLE",
    message: "The database does not answer.",
  });
});

it("Neo4j's own limit on waiting for a lock is not told as Plenum's", async () => {
  const { database } = await connected({
    RUN: Array(1000).fill("Neo.TransientError.Transaction.LockAcquisitionTimeout"),
  });
  await expect(database.write(WRITE, {}, 500)).rejects.toMatchObject({
    code: "DATABASE_UNAVAILABLE",
    message: expect.stringContaining("waited for other work"),
  });
});

describe.each(["neo4j", "bolt"])("a mismatch in TLS over %s://", (scheme) => {
  const pem = spawnSync("openssl", "req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout -".split(" ")).stdout;

  it.for([
    ["+s", false, "does not speak it"],
    ["+s", true, "certificate is not trusted"],
    ["", true, "wants TLS"],
  ])("is named when the address has '%s' and the server's TLS is %s", async ([suffix, hasTls, words], { skip }) => {
    skip(hasTls && !pem?.length, "openssl makes the certificate, and is not installed");
    const { database } = await connected({}, scheme + suffix, hasTls && { key: pem, cert: pem });
    await expect(openStore(database)).rejects.toThrow(words);
  });
});
