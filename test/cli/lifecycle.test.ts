import { readFileSync, rmSync, statSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, expect, it } from "vitest";
import { seeded } from "../../bench/campus/StepWriter.js";
import { Database } from "../../src/store/Database.js";
import { isRunning } from "../../src/store/managed/launch.js";
import { plenum, serve } from "../support/command.js";
import { guid, Ifc, sample } from "../support/ifc.js";
import { scratchFolder } from "../support/neo4j.js";
import { SEED } from "../support/seed.js";

// One data folder, through starts, stops and crashes. The tests run in order.
const data = scratchFolder();
const ENV = { PLENUM_DATA: data, PLENUM_SWEEP_GRACE_SECONDS: "0", PLENUM_SWEEP_EVERY_SECONDS: "1" };
const ROUNDS = Number(process.env.PLENUM_CRASH_ROUNDS ?? 2);
const PATIENCE = { timeout: 120_000, interval: 200 };
const java = () => JSON.parse(readFileSync(join(data, "neo4j", "running.json"), "utf8"));
let server;
afterAll(async () => {
  await server?.stop();
  rmSync(data, { recursive: true, force: true });
});

it("names the three ways on where Java is missing", async () => {
  const { code, stderr } = await plenum(["serve", "--port", "0"], { ...ENV, JAVA_HOME: data });
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(/needs Java \d+ or later[\s\S]*Install Java[\s\S]*docker compose up[\s\S]*NEO4J_URI/),
  ]);
});

it("starts Neo4j, loads the sample, and prints a query that shows a tower's fans", async () => {
  server = await serve([], ENV);
  const { elements } = await server.ask(JSON.parse(/-d '(.*)'/.exec(server.stdout)[1]).query);
  expect(elements.nodes[0]).toMatchObject({
    name: "CT-1",
    parts: { nodes: [{ name: "CT-1-F1" }, { name: "CT-1-F2" }] },
  });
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
  const stopped = server.stop("SIGTERM");
  await sleep(300);
  upload.end();
  expect([await answered, await stopped, isRunning(java().pid)]).toEqual([201, 0, false]);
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
const SUBJECT = `riverside/hvac/${guid("CT-1")}`;
const random = seeded(SEED);
let [versions, minutes] = [0, 0];
const acknowledged = [];
const edited = [];

it.each(Array.from({ length: ROUNDS }, () => ["Plenum", "Neo4j"]).flat())(
  "loses nothing when %s is killed during an import and while readings and edits come",
  { timeout: 400_000 },
  async (victim) => {
    await server.load("crash/m", version(++versions));
    const { jobId } = (await server.put("crash/m", version(++versions), { prefer: "respond-async" })).body;
    let killed = false;
    const feeding = (async () => {
      while (!killed) {
        const batch = Array.from({ length: 7 }, () => minutes++);
        const series = ["A", "B"].map((name) => ({
          subject: SUBJECT,
          set: "Crash",
          name,
          readings: batch.map((value) => ({ time: new Date(value * 60_000).toISOString(), value })),
        }));
        await server
          .ask("mutation ($series: [SeriesInput!]!) { readingsAdd(series: $series) { userErrors { code } } }", {
            series,
          })
          .then(
            () => acknowledged.push(...batch),
            () => {},
          );
      }
    })();
    const editing = (async () => {
      for (let mark = `${victim} ${versions}`; !killed; mark += ".")
        await server.edit([SUBJECT, "Description", mark], [SUBJECT, "Crash.Mark", mark]).then(
          () => edited.push(mark),
          () => {},
        );
    })();
    await sleep(200 + random() * 1800);
    const { pid } = java();
    if (victim === "Plenum") await server.stop("SIGKILL");
    else process.kill(pid, "SIGKILL");
    killed = true;
    await Promise.all([feeding, editing]);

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

    const { element } = await server.ask(
      `{ element(id: "${SUBJECT}") { series(set: "Crash") { readings(first: 10000) { nodes { value } } } } }`,
    );
    const [a = [], b = []] = element.series.map(({ readings }) => readings.nodes.map(({ value }) => value));
    expect([a.length % 7, b, acknowledged.filter((value) => !a.includes(value))]).toEqual([0, a, []]);

    const { entity } = await server.ask(
      `{ entity(id: "${SUBJECT}") { description property(name: "Mark", set: "Crash") { value } } }`,
    );
    expect([entity.property.value, entity.description.startsWith(edited.at(-1))]).toEqual([entity.description, true]);

    const database = new Database({
      uri: `bolt://127.0.0.1:${java().port}`,
      username: "neo4j",
      password: readFileSync(join(data, "neo4j", "password"), "utf8"),
      timeoutMs: 60_000,
    });
    const leftovers = `MATCH (revision:Revision {state: 'PUBLISHED'}) WITH collect(revision.key) AS kept MATCH (node:Entity|PropertySet|Property|Blob|Revision)
    WHERE NOT coalesce(node.revision, CASE WHEN node:Revision THEN node.key ELSE coalesce(node.definition, node.key) / 1000000000 END) IN kept RETURN count(node) AS count`;
    await expect.poll(() => database.read({ text: leftovers }), PATIENCE).toEqual([{ count: 0 }]);
    await database.close();
  },
);

it("leaves no Java after Ctrl-C, though it did not start this one", async () => {
  expect([await server.stop("SIGINT"), isRunning(java().pid)]).toEqual([0, false]);
});
