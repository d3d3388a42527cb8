import { beforeAll, expect, it, vi } from "vitest";
import { Sessions } from "../../src/access/Sessions.js";
import { Budget } from "../../src/base/Budget.js";
import { useServer } from "../support/server.js";

const server = useServer({ env: { PLENUM_CACHE_MB: "0" } });
const other = useServer();
let site;
beforeAll(async () => {
  site = await other.site();
  await other.settled(site.project);
});

async function readersFor(budgets: Budget[]) {
  const sessions = new Sessions(server.services);
  const snapshot = await sessions.snapshot();
  return budgets.map((budget) => sessions.open(snapshot, { write: false }, budget).reader);
}

async function statementsOf(work) {
  const read = vi.spyOn(Object.getPrototypeOf(server.database), "read");
  const result = await work();
  const sent = read.mock.calls.map(([statement]) => statement);
  read.mockRestore();
  return { result, count: (statement) => sent.filter((each) => each === statement).length };
}

it("requests at the same time share a statement, and each gets what it asked for", async () => {
  const wanted = ["CT-1", "no such thing", "CT-2", "CT-1"];
  await server.ask(`{ element(id: "${site.id("P-CW")}") { name } }`);
  const readers = await readersFor(wanted.map(() => new Budget()));
  const { result, count } = await statementsOf(() =>
    Promise.all(readers.map((reader, index) => reader.entityById(site.id(wanted[index])))),
  );
  expect(result.map((entity) => entity?.name)).toEqual(["CT-1", undefined, "CT-2", "CT-1"]);
  expect(count("blocks/read")).toBe(1);
});

it("each of them pays for its own share, and fails alone", async () => {
  const [tight, ample] = [10, 100_000].map((answerBytes) => {
    const budget = new Budget();
    budget.limitTo({ answerBytes, requestSeconds: 60, requestWork: Infinity });
    return budget;
  });
  const readers = await readersFor([tight, ample]);
  expect(await Promise.allSettled(readers.map((reader) => reader.entityById(site.id("CT-1"))))).toMatchObject([
    { reason: { code: "LIMIT_EXCEEDED" } },
    { value: { name: "CT-1" } },
  ]);
});

it("another process's edit is read once, and shows to all that waited for it", async () => {
  await other.edit([site.id("CT-1"), "Name", "North tower"]);
  await other.settled(site.project);
  const readers = await readersFor([new Budget(), new Budget(), new Budget()]);
  const { result, count } = await statementsOf(() =>
    Promise.all(readers.map((reader) => reader.entityById(site.id("CT-1")))),
  );
  expect(result.map(({ name }) => name)).toEqual(["North tower", "North tower", "North tower"]);
  expect(count("commits/range")).toBe(1);
});
