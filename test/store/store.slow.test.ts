import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, beforeEach, describe, expect, it, onTestFinished } from "vitest";
import { readerOn } from "../../src/building/Reader.js";
import { writeBlocks } from "../../src/store/blocks.js";
import { beginDraft } from "../../src/store/drafts.js";
import { FORMAT_VERSION } from "../../src/store/migrate.js";
import { sweep } from "../../src/store/sweep.js";
import { createToken } from "../../src/store/tokens.js";
import { addWebhook, listWebhooks } from "../../src/store/webhooks.js";
import { putModelFacts } from "../../src/writes/commits/changeModels.js";
import { plenum, serve, start } from "../support/command.js";
import { dumpedStore } from "../support/dumpedStore.js";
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
  for (const name of files.filter((file) => file.endsWith(".cypher") && !/^(migrations|upgrade)/.test(file))) {
    const text = `EXPLAIN CYPHER replan=force ${readFileSync(pathOf(`cypher/${name}`), "utf8")}`;
    const { summary } = await server.database.connections.pool.driver.executeQuery(text);
    const stepsOf = (plan) => [`${plan.operatorType} ${plan.arguments.Details}`, ...plan.children.flatMap(stepsOf)];
    const isWide = (step) =>
      /^All\w+Scan|^\w+Scan.*:(Entity|Property|Block|Commit|ReadingChunk|HAS_PROPERTY|HAS_PART)/.test(step);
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

it("a revision from an older reader is read again, with its number and its ids, in a commit of its own", async () => {
  const site = await server.site();
  await server.load(`${site.project}/hvac`, sample("hvac-b"));
  const revisions = () => site.model("revisions { nodes { number importedAt sha256 } } changes { totalCount }");
  const before = await revisions();
  const { committer, importer } = server.services;
  const reader = await readerOn(server.services);
  const current = () => reader.refresh().then(() => reader.current(`${site.project}/hvac`));
  const old = await current();
  await committer.commit(reader, site.project, { kind: "INFERENCE" }, async (draft) =>
    putModelFacts(draft, { revision: { ...old, readerVersion: 0 } }),
  );
  await importer.rereadOutdated(expect.fail);
  const { readerVersion, fileKey } = await current();
  const { commits } = await server.ask(
    `{ commits(project: "${site.project}", filter: { kinds: [IMPORT] }) { totalCount } }`,
  );
  expect([
    await revisions(),
    await site.element("V-GAS", "globalId"),
    readerVersion,
    fileKey === old.fileKey,
    commits,
  ]).toEqual([before, { globalId: guid("V-GAS again") }, old.readerVersion, false, { totalCount: 2 }]);
  expect((await server.ask("{ events { totalCount } }")).events.totalCount).toBe(2);
});

it("the sweep takes abandoned drafts after their grace, and leaves live work alone", async () => {
  await beginDraft(server.database, "a/draft", "a job that is gone");
  await writeBlocks(server.database, [["a/draft.0", "text"]]);
  const left = async () => (await cypher("MATCH (node:Block|Draft) RETURN count(node) AS count"))[0].count;
  await sweep(server.database, { leaseMs: 60_000, graceMs: 60_000 });
  expect(await left()).toBe(2);
  await sweep(server.database, { leaseMs: 60_000, graceMs: 0 });
  expect(await left()).toBe(0);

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

describe("what was stored", () => {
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
  const LOG = '{ commits(project: "riverside") { nodes { id kind at note changes { totalCount } } } }';
  const FANS_IN_GRAPH =
    "MATCH (:IfcCoolingTower {template: false})-[:HAS_PART]->(fan:IfcFan) RETURN count(fan) AS fans";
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

  it("comes back from a backup made while the server runs, into an empty store, and only into one", async () => {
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
    const log = await server.ask(LOG);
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
    expect(await clientOf(server.url, secret).ask(LOG)).toEqual(log);
    expect(await cypher(FANS_IN_GRAPH)).toEqual([{ fans: 4 }]);
  });

  it("a poller that was ahead of the backup is told to sync in full", async () => {
    const site = await server.site(["hvac"], "riverside");
    await server.settled("riverside");
    const file = join(neo4j.dataFolder, "behind.backup");
    await run("backup", file);
    const poll = (after) =>
      server.request(
        'query ($after: String) { elementChanges(project: "riverside", first: 1000, after: $after) { nodes { elementId } pageInfo { endCursor } } }',
        { after },
      );
    await server.edit([site.id("CT-1"), "Description", "Lost"]);
    const { endCursor } = (await poll(null)).data.elementChanges.pageInfo;
    await emptyStore();
    await run("restore", file);
    for (const name of ["CT-2", "CH-1"]) await server.edit([site.id(name), "Description", "New"]);
    const { data, extensions } = await poll(endCursor);
    expect(extensions.notices.map(({ code }) => code)).toContain("FULL_SYNC");
    expect(data.elementChanges.nodes).toEqual(
      expect.arrayContaining(["CT-1", "CT-2", "CH-1"].map((name) => ({ elementId: site.id(name) }))),
    );
  });

  async function expectWhole() {
    expect(JSON.parse((await run("query", EVERYTHING)).stdout).data).toMatchObject(WHOLE);
    expect(await cypher(FANS_IN_GRAPH)).toEqual([{ fans: 4 }]);
    // It still knows the sensor that the second revision dropped, and gives its id to a new GlobalId.
    const file = join(neo4j.dataFolder, "hvac.ifc");
    writeFileSync(file, sample("hvac").toString("latin1").replace(guid("TS-1"), guid("TS-1 again")), "latin1");
    await run("import", file, "--project", "riverside");
    expect((await run("query", `{ element(id: "${id("TS-1")}") { globalId } }`)).stdout).toContain(guid("TS-1 again"));
  }

  // Each released format keeps its file here for good.
  it.each([1, 2, 3, 4])("opens whole from a backup of format %i", async (format) => {
    expect((await run("restore", pathOf(`test/fixtures/format-${format}.backup`))).stdout).toContain("1 token");
    await expectWhole();
  });

  async function useStoreOf(format) {
    await server.services.settler.close();
    await dumpedStore(neo4j.connection, pathOf(`test/fixtures/format-${format}.store`));
  }

  it.each([1, 4])("opens whole from a store of format %i, whose history starts then", async (format) => {
    await useStoreOf(format);
    expect((await run("token", "list")).stderr).toMatch(/riverside\/hvac: revision 2 .*The store is upgraded/s);
    await expectWhole();
    const past = await run("query", '{ project(id: "riverside") { id } }', "--as-of", "2020-01-01T00:00:00Z");
    expect(past.stdout + past.stderr).toContain("is kept from");
    expect(await cypher("MATCH (node:Blob|EditBatch|EditedSet|Settlement|AddedLink) RETURN node")).toEqual([]);
  });

  it("is all there after an upgrade that was killed at each of its steps", async () => {
    await useStoreOf(4);
    const env = { ...envOf(neo4j.connection), PLENUM_IMPORT_LEASE_SECONDS: "3" };
    for (const step of ["riverside/hvac: revision 2", "Removing the nodes", "writing the graph"]) {
      const child = start(["token", "list"], env);
      for await (const text of child.stderr) if (String(text).includes(step)) child.kill("SIGKILL");
      expect([step, child.killed]).toEqual([step, true]);
    }
    const again = await serve([], env);
    onTestFinished(() => again.stop());
    await expect.poll(() => cypher(FANS_IN_GRAPH), { timeout: 60_000 }).toEqual([{ fans: 4 }]);
    await expectWhole();
  });
});
