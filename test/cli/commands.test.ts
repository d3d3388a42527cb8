import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, it } from "vitest";
import { plenum } from "../support/command.js";
import { Ifc, pathOf, samplePath } from "../support/ifc.js";
import { envOf, scratchFolder } from "../support/neo4j.js";
import { newProject, useServer } from "../support/server.js";

const server = useServer();
const folder = scratchFolder();
afterAll(() => rmSync(folder, { recursive: true }));

import { workersStore } from "../support/stores.js";

const local = (...args) => plenum(args, envOf(workersStore().connection));
const remote = (...args) => plenum([...args, "--url", server.url]);
const CUT = pathOf("test/fixtures/broken/cut-in-record.ifc");
function file(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

it.each([
  ["on the store", local],
  ["with --url", remote],
])("imports, queries and exports %s", async (_, run) => {
  const project = newProject();
  const imported = await run("import", CUT, samplePath("architecture"), "--project", project, "--json");
  expect([imported.code, JSON.parse(imported.stdout)]).toMatchObject([
    1,
    [{ error: { code: "TRUNCATED" } }, { modelId: `${project}/architecture`, revision: 1, entities: 12 }],
  ]);
  const query = file("query.graphql", "\ufeffquery ($id: ID!) { project(id: $id) { models { name } } }");
  expect(JSON.parse((await run("query", query, "--variables", JSON.stringify({ id: project }))).stdout)).toEqual({
    data: { project: { models: [{ name: "architecture" }] } },
  });
  const out = join(folder, "out.csv");
  await run(
    "export",
    "csv",
    "--project",
    project,
    "--out",
    out,
    "--selector",
    "IfcDoor",
    "--columns",
    "Name,storey.Name",
  );
  expect((await run("export", "cobie", "--project", "absent", "--out", out)).stderr).toBe(
    "plenum: There is no project absent.\n",
  );
  expect(readFileSync(out, "utf8")).toBe("\ufeffName,storey.Name\r\nD-1,Level 1\r\n");
});

it("says what became of a model's ids, and warns when most of it is replaced", async () => {
  const load = (name) => remote("import", samplePath(name), "--project", project, "--model", "plant");
  const project = newProject();
  await load("hvac");
  expect(await load("hvac-b")).toMatchObject({
    stdout: expect.stringContaining("(140 kept, 1 paired, 1 added, 1 removed)"),
    stderr: "",
  });
  expect((await load("architecture")).stderr).toMatch(/replaced most of .*plant[\s\S]*revision: 2/);
});

it.each([
  [["query", "{ nonsense }"], /^$/],
  [["import", "absent.ifc"], /absent.ifc: no such file/],
  [["import", CUT, "--project", "a b"], /cannot name a project/],
  [["query", "{ a }", "--variables", "[]"], /JSON object/],
  [["import", CUT, CUT], /would both be the model/],
])("%j exits with 1 and a plain message", async (args, message) =>
  expect(await remote(...args)).toMatchObject({ code: 1, stderr: expect.stringMatching(message) }),
);

it("checks its settings at the start", async () => {
  expect((await plenum(["query", "{ a }", "--data", folder], { PLENUM_CACHE_MB: "ten" })).stderr).toBe(
    'plenum: PLENUM_CACHE_MB must be a whole number of at least 0; got "ten".\n',
  );
});

it("checks files with no database, and exits with 0, 1 or 2", async () => {
  const [clean, faulty, broken] = await Promise.all(
    [[file("clean.ifc", String(new Ifc()))], [samplePath("faults"), "--json"], [CUT, samplePath("faults")]].map(
      (args) => plenum(["check", ...args]),
    ),
  );
  expect([clean.code, faulty.code, broken.code]).toEqual([0, 1, 2]);
  expect(JSON.parse(faulty.stdout)[0].findings).toContainEqual({
    code: "NO_LOCATION",
    count: 1,
    examples: [expect.objectContaining({ line: 86, message: expect.stringContaining("P-LOST") })],
  });
  expect(broken.stdout).toMatch(/cut-in-record.ifc:248: .*TRUNCATED[\s\S]*NO_TYPE: 4\n(.*\n){3} +and 1 more/);
});

it("adds readings by name and tag, and stores nothing of a file with a doubt", async () => {
  const site = await server.site(["hvac", "electrical"]);
  const add = (content, ...flags) =>
    remote("readings", file("readings.csv", content), "--project", site.project, ...flags);
  const wide = "Trend\nTime;CMP-2.InputPower [W];T1.Basin.Level (mm);P-CHW Speed\n02.07.2026 12:00;1500,5;300;50\n";
  expect((await add(wide)).stderr).toMatch(/Row 2: "P-CHW" could be any of 2 .* --model/);
  expect((await add(wide.replace("[W]", "[kg]"), "--model", "hvac")).stderr).toContain(
    "Row 2, InputPower: Cannot convert kW to kg",
  );
  expect(await site.element("CT-1", 'series(set: "Basin") { name }')).toEqual({ series: [] });
  expect((await add(wide, "--model", "hvac", "--time-zone", "Europe/Berlin")).stdout).toBe(
    "Added 3 readings to 3 series.\n",
  );
  expect(await site.element("CMP-2", 'series(name: "InputPower") { set latest { time value } }')).toEqual({
    series: [{ set: "Pset_CompressorPHistory", latest: { time: "2026-07-02T10:00:00.000Z", value: 1.5005 } }],
  });
  expect(await site.element("CT-1", 'series(set: "Basin") { name unit { symbol } }')).toEqual({
    series: [{ name: "Level", unit: { symbol: "mm" } }],
  });
  const legacy = await add(Buffer.from("Zähler\nTime;CMP-2.INPUTPOWER [kW]\n02.07.2026 13:00;2\n", "latin1"));
  expect(legacy.stderr).toContain("read as Windows-1252");
  const { series } = await site.element("CMP-2", "series { name latest { value } }");
  expect(series.filter(({ name }) => /^inputpower$/i.test(name))).toEqual([
    { name: "InputPower", latest: { value: 2 } },
  ]);
});
