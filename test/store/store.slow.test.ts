import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, beforeEach, describe, expect, it } from "vitest";
import { FORMAT_VERSION } from "../../src/store/migrate.js";
import { beginRevision } from "../../src/store/revisions.js";
import { sweep } from "../../src/store/sweep.js";
import { createToken } from "../../src/store/tokens.js";
import { addWebhook, listWebhooks } from "../../src/store/webhooks.js";
import { plenum } from "../support/command.js";
import { guid, pathOf, sample } from "../support/ifc.js";
import { envOf } from "../support/neo4j.js";
import { clientOf, startServer } from "../support/server.js";
import { borrowEmptyStore } from "../support/stores.js";

// These tests look at a whole store, so they have one of their own, and empty it each time.
let neo4j;
let server;
const cypher = (text, parameters = {}) => server.database.write({ text }, parameters);
const run = (...args) => plenum(args, envOf(neo4j.connection));

async function emptyStore() {
  if (server)
    await server.services.settler
      .close()
      .then(() => cypher("MATCH (node) DETACH DELETE node"))
      .finally(server.stop);
  server = await startServer({ connection: neo4j.connection });
}
beforeAll(async () => {
  neo4j = await borrowEmptyStore();
});
beforeEach(emptyStore);
afterAll(async () => {
  await server?.stop();
  await neo4j?.stop();
});

it("every statement's plan on an empty store, which is kept, scans nothing that grows with the models", async () => {
  const files = readdirSync(pathOf("cypher"), { recursive: true });
  expect(files.length).toBeGreaterThan(50);
  for (const name of files.filter((file) => file.endsWith(".cypher") && !file.startsWith("migrations"))) {
    const text = `EXPLAIN CYPHER replan=force ${readFileSync(pathOf(`cypher/${name}`), "utf8")}`;
    const { summary } = await server.database.connections.pool.driver.executeQuery(text);
    const stepsOf = (plan) => [`${plan.operatorType} ${plan.arguments.Details}`, ...plan.children.flatMap(stepsOf)];
    const isWide = (step) =>
      /^All\w+Scan|^\w+Scan.*:(Entity|Property|Blob|ReadingChunk|HAS_PROPERTY|HAS_PART)/.test(step);
    expect(stepsOf(summary.plan).filter(isWide), name).toEqual([]);
  }
});

it("a store from a newer release is refused, and left alone", async () => {
  await cypher("MATCH (store:Store) SET store.format = $format", { format: FORMAT_VERSION + 1 });
  expect(await run("query", "{ __typename }")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("from a newer release"),
  });
  expect([
    (await server.send("/ready")).status,
    await cypher("MATCH (store:Store) RETURN store.format AS format"),
  ]).toEqual([503, [{ format: FORMAT_VERSION + 1 }]]);
});

it("a revision from an older reader is derived again, with its number and its ids", async () => {
  const site = await server.site();
  await server.load(`${site.project}/hvac`, sample("hvac-b"));
  const revisions = () => site.model("revisions { nodes { number importedAt sha256 } } changes { totalCount }");
  const before = await revisions();
  await cypher(
    "MATCH (revision:Revision) SET revision.readerVersion = 0 WITH count(*) AS n MATCH (fan:IfcFan) SET fan.name = 'misread'",
  );
  await server.services.importer.deriveOutdated(expect.fail);
  expect([
    await revisions(),
    await site.find({ name: { eq: "misread" } }),
    await site.element("V-GAS", "globalId"),
  ]).toEqual([before, [], { globalId: guid("V-GAS again") }]);
  expect((await server.ask("{ events { totalCount } }")).events.totalCount).toBe(2);
});

it("the sweep takes deleted and abandoned revisions after their grace, and leaves live work alone", async () => {
  const site = await server.site();
  const labels = async () =>
    (await cypher("MATCH (node:Entity|PropertySet|Property|Blob|Revision) RETURN DISTINCT labels(node)[0] AS label"))
      .length;
  await server.ask(`mutation { modelDelete(id: "${site.project}/hvac") { deletedId } }`);
  await beginRevision(server.database, "a/b", "a job that is gone");
  await sweep(server.database, { leaseMs: 60_000, graceMs: 60_000 });
  expect(await labels()).toBeGreaterThanOrEqual(5);
  await sweep(server.database, { leaseMs: 60_000, graceMs: 0 });
  expect(await labels()).toBe(0);

  const other = await startServer({ connection: neo4j.connection });
  let finished = false;
  const importing = other.site().finally(() => {
    finished = true;
  });
  while (!finished) await sweep(server.database, { leaseMs: 60_000, graceMs: 0 });
  const { project } = await importing.finally(other.stop);
  expect(
    (await server.ask(`{ elements(filter: { project: "${project}", search: "0" }) { totalCount } }`)).elements
      .totalCount,
  ).toBe(42);
});

describe("a backup", () => {
  const id = (name, model = "hvac") => `riverside/${model}/${guid(name)}`;
  const EVERYTHING = `{
    events { nodes { kind at modelId revisionNumber } pageInfo { endCursor } }
    project(id: "riverside") { requirements { name specifications { name } } models { id revisions { nodes { number importedAt sha256 entityCount } } } }
    valve: element(id: "${id("V-GAS")}") { globalId links { inFile medium } series { count unit { symbol } intervals(every: "P1Y") { sum } } }
    old: element(id: "${id("TS-1")}@1") { name }
    edits(project: "riverside") { nodes { value state at note entity { ... on Element { asset { barCode } } } } }
    points(project: "riverside") { nodes { point subject { name } untiedLatest { value } } }
    roof: entity(id: "${id("hvac Roof")}") { ... on Location { sameAs { by } } }
  }`;
  const WHOLE = {
    events: { nodes: [{}, {}, {}] },
    old: { name: "TS-1" },
    roof: { sameAs: [{ by: "USER" }] },
    project: { models: [{ id: "riverside/architecture" }, { revisions: { nodes: [{ number: 2 }, { number: 1 }] } }] },
    valve: {
      globalId: guid("V-GAS again"),
      links: [{}, {}, { inFile: false, medium: "CONTROL" }],
      series: [{ count: 1501, unit: { symbol: "%" }, intervals: [{ sum: 3002 }] }],
    },
  };

  it("made while the server runs brings everything back into an empty store, and only into one", async () => {
    await server.site(["hvac", "architecture"], "riverside");
    await server.load("riverside/hvac", sample("hvac-b"));
    await server.ask(
      `mutation { flowLinkAdd(from: "${id("CH-1")}", to: "${id("V-GAS")}", medium: "CONTROL") { link { inFile } } locationMatchSet(a: "${id("hvac Roof")}", b: "${id("ar Level 2", "architecture")}", same: true) { location { id } } }`,
    );
    for (const [from, count] of [
      [0, 1500],
      [1500, 1],
    ]) {
      const readings = Array.from({ length: count }, (_, i) => ({
        time: new Date(Date.UTC(2026, 0, 1, 0, from + i)).toISOString(),
        value: 2,
      }));
      await server.ask("mutation ($series: [SeriesInput!]!) { readingsAdd(series: $series) { userErrors { code } } }", {
        series: [{ subject: id("V-GAS"), set: "Control", name: "Position", unit: "%", readings }],
      });
      // Some readings are filed into their series, and some are still in the log.
      if (!from) await server.services.recorder.file();
    }
    await server.mutate(`pointsMap(project: "riverside", points: [{ point: "tied", subject: "${id("CT-1")}" }])`);
    await server.sendLines("riverside", "untied a=7");
    await addWebhook(server.database, { url: "http://127.0.0.1:1/kept", kinds: ["DELETED"] });
    await server.tryEdits([[id("CT-1"), "asset.barCode", "0042"]], { note: "Scanned" });
    await server.edit([id("CT-1"), "asset.barCode", "0043"]);
    await server.send("/projects/riverside/requirements/handover", {
      method: "PUT",
      body: readFileSync(pathOf("examples/riverside/handover.ids")),
    });
    await server.settled("riverside");
    const before = await server.ask(EVERYTHING);
    const { secret } = await createToken(server.database, "kept", { write: false });
    const file = join(neo4j.dataFolder, "plenum.backup");
    expect((await run("backup", file)).code).toBe(0);
    expect((await run("restore", file)).stderr).toContain("Restore into an empty one");

    await emptyStore();
    const damaged = readFileSync(file);
    damaged[Math.floor(damaged.length / 2)] ^= 1;
    writeFileSync(`${file}.damaged`, damaged);
    expect((await run("restore", `${file}.damaged`)).stderr).toContain("no whole Plenum backup");
    expect((await run("restore", file)).code).toBe(0);
    expect(await listWebhooks(server.database)).toMatchObject([{ url: "http://127.0.0.1:1/kept", kinds: ["DELETED"] }]);
    expect(before).toMatchObject({
      ...WHOLE,
      project: { ...WHOLE.project, requirements: [{ name: "handover" }] },
      points: { nodes: [{ subject: { name: "CT-1" } }, { untiedLatest: { value: 7 } }] },
      edits: { nodes: [{ state: "SUPERSEDED", note: "Scanned" }, { value: "0043" }] },
    });
    expect([await clientOf(server.url, secret).ask(EVERYTHING), (await server.send("/metrics")).status]).toEqual([
      before,
      401,
    ]);
  });

  // Each released format keeps its file here for good.
  it.each(["format-1.backup", "format-2.backup", "format-3.backup"])("of a release, %s, opens whole", async (name) => {
    expect((await run("restore", pathOf(`test/fixtures/${name}`))).stdout).toContain("1 token");
    expect(JSON.parse((await run("query", EVERYTHING)).stdout).data).toMatchObject(WHOLE);
    // It still knows the sensor that the second revision dropped, and gives its id to a new GlobalId.
    const file = join(neo4j.dataFolder, "hvac.ifc");
    writeFileSync(file, sample("hvac").toString("latin1").replace(guid("TS-1"), guid("TS-1 again")), "latin1");
    await run("import", file, "--project", "riverside");
    expect((await run("query", `{ element(id: "${id("TS-1")}") { globalId } }`)).stdout).toContain(guid("TS-1 again"));
  });
});
