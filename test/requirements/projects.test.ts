import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { plenum } from "../support/command.js";
import { attribute, entity, idsFile, partOf, property, specification } from "../support/ids.js";
import { Ifc, samplePath } from "../support/ifc.js";
import { newProject, useServer } from "../support/server.js";
import { fetchWorkbook, rowsBySheet } from "../support/workbook.js";

const server = useServer({ env: { PLENUM_MAX_REQUIREMENT_SETS: "2" } });

const SERIALS = idsFile(specification(entity("IFCPUMP"), property("Pset_ManufacturerOccurrence", "SerialNumber")));

function pumps(...names) {
  const ifc = new Ifc();
  ifc.type(ifc.entity("IfcPumpType", "T"), ...names.map((name) => ifc.entity("IfcPump", name)));
  ifc.add("IfcMaterial", { Name: "'=Steel'" });
  return ifc;
}

async function put(project, name, body) {
  const response = await server.send(`/projects/${project}/requirements/${name}`, { method: "PUT", body });
  return { status: response.status, ...(await response.json()) };
}

async function results(project, fields = "passed applicableCount failures { nodes { entity { name } } }") {
  await server.settled(project);
  const { requirements } = (
    await server.ask(`{ project(id: "${project}") { requirements { specifications { ${fields} } } } }`)
  ).project;
  return requirements.flatMap(({ specifications }) => specifications);
}

const failing = async (project) =>
  (await results(project)).map(({ failures }) => failures.nodes.map(({ entity }) => entity.name));

it("is checked again after each edit, import and deletion", async () => {
  const { project, id } = await server.settledSite({ hvac: pumps("P1", "P2") });
  expect(await put(project, "serials", SERIALS)).toEqual({
    status: 201,
    name: "serials",
    title: "T",
    specificationCount: 1,
    warnings: [],
  });
  expect(await failing(project)).toEqual([["P1", "P2"]]);
  await server.edit([id("P1"), "asset.serialNumber", "S-1"]);
  expect(await failing(project)).toEqual([["P2"]]);
  await server.load(`${project}/more`, pumps("P3"));
  expect(await failing(project)).toEqual([["P2", "P3"]]);
  await server.load(`${project}/hvac`, pumps("P1"));
  await server.mutate(`modelDelete(id: "${project}/more")`);
  expect(await results(project)).toEqual([{ passed: true, applicableCount: 1, failures: { nodes: [] } }]);
  await server.edit([id("P1"), "asset.serialNumber", null]);
  expect(await failing(project)).toEqual([["P1"]]);
});

it("counts every kind of edit", async () => {
  const rooms = new Ifc();
  rooms.entity("IfcSpace", "101");
  const { project, id } = await server.settledSite({ hvac: pumps("P1", "P2"), rooms });
  const wanted = [
    attribute("Description"),
    property("Own", "Duty", "standby"),
    entity("IFCPUMP", "CIRCULATOR"),
    partOf("IFCSPACE", "IFCRELCONTAINEDINSPATIALSTRUCTURE"),
  ];
  await put(
    project,
    "all",
    idsFile(
      ...wanted.map((each) => specification(entity("IFCPUMP"), each)),
      specification(entity("IFCFAN"), attribute("Tag")),
    ),
  );
  await server.edit(
    [id("P1"), "Description", "Main"],
    [id("T"), "Own.Duty", "standby"],
    [id("P2"), "predefined_type", "CIRCULATOR"],
    [id("P1"), "space", id("101", "rooms")],
  );
  expect(await failing(project)).toEqual([["P2"], [], ["P1"], ["P2"], []]);
  await server.edit([id("P1"), "class", "IfcFan"]);
  expect(await failing(project)).toEqual([["P2"], [], [], ["P2"], ["P1"]]);
});

it("tells of a specification's cardinality, and of records that are no entities", async () => {
  const project = newProject();
  const file = idsFile(
    specification(entity("IFCFAN")),
    specification(entity("IFCFAN"), "", 'minOccurs="0" maxOccurs="unbounded"'),
    specification(entity("IFCMATERIAL"), "", 'minOccurs="0" maxOccurs="0"'),
  );
  expect((await put(project, "first", file)).warnings).toEqual([expect.stringContaining("has no model yet")]);
  await server.load(`${project}/hvac`, pumps("P1"));
  expect(
    await results(project, "passed problem failures { nodes { model { name } entity { id } label line } }"),
  ).toEqual([
    { passed: false, problem: expect.stringContaining("found none"), failures: { nodes: [] } },
    { passed: true, problem: null, failures: { nodes: [] } },
    {
      passed: false,
      problem: null,
      failures: { nodes: [{ model: { name: "hvac" }, entity: null, label: 'IfcMaterial "=Steel"', line: 11 }] },
    },
  ]);
  await put(project, "second", SERIALS);
  await server.settled(project);
  expect(rowsBySheet(await fetchWorkbook(server, project, "requirements.xlsx"))).toMatchObject({
    first: [{ Reasons: expect.stringContaining("found none") }, { What: 'IfcMaterial "=Steel"', Line: 11 }],
    second: [
      {
        What: 'IfcPump "P1"',
        Reasons: "Pset_ManufacturerOccurrence.SerialNumber must have a value; found no such set.",
      },
    ],
  });
});

it("replaces, gives back, limits and removes sets, and a bad one changes nothing", async () => {
  const { project } = await server.settledSite({ hvac: pumps("P1") });
  const address = `/projects/${project}/requirements/a`;
  await put(project, "a", idsFile(specification(entity("IFCPUMP"))));
  expect(await failing(project)).toEqual([[]]);
  await put(project, "a", SERIALS);
  expect(await put(project, "a", SERIALS.replaceAll("baseName", "name"))).toMatchObject({
    status: 422,
    error: { code: "INVALID_IDS", line: 4 },
  });
  expect(await (await server.send(address)).text()).toBe(SERIALS);
  expect([(await put(project, "b", SERIALS)).status, (await put(project, "c", SERIALS)).status]).toEqual([201, 413]);
  expect(await failing(project)).toEqual([["P1"], ["P1"]]);
  for (const status of [204, 404]) expect((await server.send(address, { method: "DELETE" })).status).toBe(status);
  expect(await failing(project)).toEqual([["P1"]]);
});

it("the commands check a file with no database, and a project", async () => {
  const folder = mkdtempSync(join(tmpdir(), "plenum-ids-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const saved = (name, content) => {
    writeFileSync(join(folder, name), String(content));
    return join(folder, name);
  };
  const [model, serials] = [saved("pumps.ifc", pumps("P1")), saved("serials.ids", SERIALS)];
  expect(await plenum(["check", model, "--ids", serials])).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('pumps.ifc:9: IfcPump "P1"'),
  });
  const met = await plenum([
    "check",
    model,
    samplePath("architecture"),
    "--ids",
    saved("rooms.ids", idsFile(specification(entity("IFCSPACE")))),
    "--json",
  ]);
  expect([met.code, JSON.parse(met.stdout).passed]).toEqual([0, true]);
  expect(await plenum(["check", model, "--ids", model])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("INVALID_IDS"),
  });

  const { project } = await server.settledSite({ hvac: pumps("P1") });
  const remote = ["--url", server.url, "--project", project];
  expect(await plenum(["requirements", serials, ...remote])).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("serials: T: 0 of 1 specification met"),
  });
  expect((await plenum(["requirements", "--remove", "--name", "serials", ...remote])).code).toBe(0);
  expect(await results(project)).toEqual([]);
});
