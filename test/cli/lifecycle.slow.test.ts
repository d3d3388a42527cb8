import { readFileSync, rmSync, statSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, expect, it } from "vitest";
import { seeded } from "../../bench/campus/StepWriter.js";
import { Database } from "../../src/store/Database.js";
import { OperatingSystem } from "../../src/system/OperatingSystem.js";
import { plenum, serve } from "../support/command.js";
import { Feeders } from "../support/feeders.js";
import { house } from "../support/house.js";
import { guid, Ifc, sample } from "../support/ifc.js";
import { scratchFolder } from "../support/neo4j.js";
import { SEED } from "../support/seed.js";
import { names } from "../support/server.js";

// One data folder, through starts, stops and crashes. The tests run in order.
const data = scratchFolder();
const ENV = {
  PLENUM_DATA: data,
  PLENUM_SWEEP_GRACE_SECONDS: "0",
  PLENUM_SWEEP_EVERY_SECONDS: "1",
  PLENUM_IMPORT_LEASE_SECONDS: "10",
};
const ROUNDS = Number(process.env.PLENUM_CRASH_ROUNDS ?? 1);
const PATIENCE = { timeout: 120_000, interval: 200 };
const isRunning = (pid) => Boolean(new OperatingSystem().commandLineOf(pid));
const java = () => JSON.parse(readFileSync(join(data, "neo4j", "running.json"), "utf8"));
let server;
afterAll(async () => {
  await server?.stop();
  rmSync(data, { recursive: true, force: true });
});

it("starts Neo4j, loads the sample, and prints a query that shows a tower's fans", async () => {
  server = await serve([], ENV);
  const { elements } = await server.ask(JSON.parse(/-d '(.*)'/.exec(server.stdout)[1]).query);
  expect(elements.nodes[0]).toMatchObject({
    name: "CT-1",
    parts: { nodes: [{ name: "CT-1-F1" }, { name: "CT-1-F2" }] },
  });
  const withReadings = await server.ask('{ elements(filter: { series: { name: "Temperature" } }) { totalCount } }');
  expect(withReadings.elements.totalCount).toBe(14);
  expect(statSync(join(data, "neo4j", "password")).mode & 0o777).toBe(0o600);
});

it("shares the database with a second process, which leaves it running", async () => {
  const { pid } = java();
  expect((await plenum(["query", "{ projects { totalCount } }"], ENV)).stdout).toContain('"totalCount": 1');
  expect([java().pid, isRunning(pid)]).toEqual([pid, true]);
  expect((await plenum(["serve", "--port", new URL(server.url).port], ENV)).stderr).toContain("is in use");
});

it("finishes a request under way when it is stopped, leaves no Java, and has the data at the next start", async () => {
  const upload = request(`${server.url}/projects/late/models/m`, { method: "PUT" });
  const answered = new Promise((resolve) => upload.on("response", (response) => resolve(response.resume().statusCode)));
  upload.write(sample("architecture"));
  await expect.poll(async () => (await server.send("/metrics")).text(), PATIENCE).toContain("plenum_imports_pending 1");
  const { pid } = java();
  const stopped = server.stop("SIGTERM");
  await sleep(300);
  upload.end();
  expect([await answered, await stopped, isRunning(pid)]).toEqual([201, 0, false]);
  server = await serve([], ENV);
  expect(await server.ask("{ events { totalCount } }")).toEqual({ events: { totalCount: 4 } });
});

const WALLS = 4000;
function version(number) {
  const file = new Ifc();
  for (let i = 0; i < WALLS; i++)
    file.define(file.entity("IfcWall", `W${i}`), "S", { Version: `IFCINTEGER(${number})`, Own: `IFCINTEGER(${i})` });
  return String(file);
}
const random = seeded(SEED);
const feeders = new Feeders();
let versions = 0;

it.each(Array.from({ length: ROUNDS }, () => ["Plenum", "Neo4j"]).flat())(
  "loses nothing when %s is killed amid imports, settling, readings and edits",
  { timeout: 400_000 },
  async (victim) => {
    await server.load("crash/m", version(++versions));
    await feeders.start(server);
    // The house has rooms to find, so the kill may fall within its settling.
    const office = `Office ${versions}x`;
    await server.load("rooms/house", house({ office }));
    const { jobId } = (await server.put("crash/m", version(++versions), { prefer: "respond-async" })).body;
    await sleep(random() * 2000);
    const { pid } = java();
    if (victim === "Plenum") await server.stop("SIGKILL");
    else process.kill(pid, "SIGKILL");
    await feeders.stop();

    if (victim === "Plenum") {
      server = await serve([], ENV);
      expect(java().pid, "the running Neo4j is adopted").toBe(pid);
    } else {
      await expect.poll(() => isRunning(pid)).toBe(false);
      expect([
        (await server.send("/ready")).status,
        (await server.request("{ projects { totalCount } }")).errors[0].extensions.code,
        (await server.send("/health")).status,
      ]).toEqual([503, "DATABASE_UNAVAILABLE", 200]);
      await expect.poll(async () => (await server.send("/ready")).status, PATIENCE).toBe(200);
    }

    const state = async () => (await server.ask(`{ importJob(id: "${jobId}") { state } }`)).importJob.state;
    await expect.poll(state, PATIENCE).toMatch(/FAILED|SUCCEEDED/);
    const expected = (await state()) === "FAILED" ? versions - 1 : versions;
    const { summary } = await server.ask(
      '{ summary(filter: { project: "crash" }, groupBy: [{ property: { name: "Version" } }]) { rows { keys count } } }',
    );
    expect(summary.rows).toEqual([{ keys: [String(expected)], count: WALLS }]);

    await feeders.check(server);
    await server.settled("rooms");
    const { element, locations } = await server.ask(
      `{ element(id: "rooms/house/${guid("Door")}") { spaces { name } } locations(filter: { project: "rooms", name: { eq: "${office}" } }) { nodes { footprintArea } } }`,
    );
    expect(locations.nodes).toEqual([{ footprintArea: 16 }]);
    expect(names(element.spaces)).toEqual(["Hall", "Store"]);

    const database = new Database({
      uri: `bolt://127.0.0.1:${java().port}`,
      username: "neo4j",
      password: readFileSync(join(data, "neo4j", "password"), "utf8"),
      timeoutMs: 60_000,
    });
    expect((await plenum(["prune", "--keep", "1", "--project", "crash"], ENV)).code).toBe(0);
    // A draft stands for blocks that no commit has published, or that pruning has given up.
    const leftovers = "MATCH (draft:Draft) RETURN count(draft) AS count";
    await expect.poll(() => database.read({ text: leftovers }), PATIENCE).toEqual([{ count: 0 }]);
    await server.settled("crash");
    const versionsInGraph = `MATCH (wall:IfcWall)-[:HAS_PROPERTY_SET]->()-[:HAS_PROPERTY]->(property {name: 'Version'})
      RETURN property.value AS value, count(wall) AS count`;
    expect(await database.read({ text: versionsInGraph })).toEqual([{ value: expected, count: WALLS }]);
    await database.close();
  },
);

it("leaves no Java after Ctrl-C, though it did not start this one", async () => {
  const { pid } = java();
  expect([await server.stop("SIGINT"), isRunning(pid)]).toEqual([0, false]);
});
