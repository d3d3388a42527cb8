import ExcelJS from "exceljs";
import { beforeAll, expect, it } from "vitest";
import { guid, Ifc, text } from "../support/ifc.js";
import { names, useServer } from "../support/server.js";

const server = useServer();

/** The architect has the whole tree. The services model has rooms and nothing above them, and the handover has data. */
function files() {
  const [architecture, services, handover] = [new Ifc(), new Ifc(), new Ifc()];
  const [site, building, storey, room] = [
    ["IfcSite", "Site"],
    ["IfcBuilding", "Hall"],
    ["IfcBuildingStorey", "L1"],
    ["IfcSpace", "R1"],
  ].map((each) => architecture.entity(...each));
  architecture.aggregate(site, architecture.aggregate(building, architecture.aggregate(storey, room)));
  const label = (value) => `IFCLABEL(${text(value)})`;
  const fan = services.define(services.entity("IfcFan", "Fan"), "S", { Manufacturer: label("Aero") });
  services.contain(services.entity("IfcSpace", "services R1", { Name: "'R1'" }), fan);
  services.entity("IfcPump", "Pump");
  handover.define(handover.entity("IfcFan", "Fan"), "S", { Manufacturer: label("Other"), SerialNumber: label("007") });
  return { architecture, services, handover };
}

async function joined() {
  const site = await server.site([]);
  for (const [name, file] of Object.entries(files())) await server.load(`${site.project}/${name}`, file);
  return site;
}

let site;
beforeAll(async () => {
  site = await joined();
});

const FAN =
  "container { name } space { name } storey { name } building { name } site { name } asset { manufacturer serialNumber }";
const PLACES = { space: { name: "R1" }, storey: { name: "L1" }, building: { name: "Hall" }, site: { name: "Site" } };

it("takes what an element's own file leaves out from the joined place and from its copies, and nothing else", async () => {
  expect([await site.element("Fan", FAN, "services"), await site.element("Fan", FAN, "handover")]).toEqual([
    { container: { name: "R1" }, ...PLACES, asset: { manufacturer: "Aero", serialNumber: "007" } },
    { container: null, ...PLACES, asset: { manufacturer: "Other", serialNumber: "007" } },
  ]);
  const { traverse } = await server.ask(
    `{ traverse(from: "${site.id("Fan", "services")}", via: [CONTAINER]) { nodes { entity { name } } } }`,
  );
  expect(traverse.nodes.map(({ entity }) => entity.name)).toEqual(["R1", "L1", "Hall", "Site"]);
  expect(names((await site.entity("L1", "Location", "elements { nodes { name } }", "architecture")).elements)).toEqual([
    "Fan",
    "Fan",
  ]);
});

it("hands the joined building over as one", async () => {
  const book = new ExcelJS.Workbook();
  await book.xlsx.load(await (await server.send(`/projects/${site.project}/cobie.xlsx`)).arrayBuffer());
  const rows = (sheet, ...columns) => {
    const [, header, ...rest] = book.getWorksheet(sheet).getSheetValues();
    return rest.map((row) => columns.map((column) => row[header.indexOf(column)]));
  };
  expect([rows("Space", "Name", "FloorName"), rows("Component", "Name", "Space", "SerialNumber")]).toEqual([
    [["R1", "L1"]],
    [
      ["Fan", "R1", "007"],
      ["Pump", "n/a", "n/a"],
    ],
  ]);
});

it("forgets what a model gave once that model is gone", async () => {
  const own = await joined();
  const filter = {
    or: [{ asset: { serialNumber: { eq: "007" } } }, { location: { name: { eq: "L1" } } }],
    models: [`${own.project}/services`],
  };
  expect(await own.find(filter)).toEqual(["Fan"]);
  for (const name of ["architecture", "handover"]) await server.mutate(`modelDelete(id: "${own.project}/${name}")`);
  expect([
    await own.find(filter),
    await own.element("Fan", "storey { name } asset { serialNumber }", "services"),
  ]).toEqual([[], { storey: null, asset: { serialNumber: null } }]);
});

it("shows in the graph what the API shows, through every change", async () => {
  const own = await joined();
  const { project } = own;
  async function edges() {
    await server.settled(project);
    const rows = await server.database.write(
      {
        text: `MATCH (from:Entity)-[edge:SAME_PLACE|SAME_ELEMENT|ALSO_CONTAINS|LINKED_TO]->(to) WHERE from.id STARTS WITH $project
        RETURN from.name AS from, type(edge) AS type, coalesce(edge.by, edge.medium, edge.basis, '') AS how, to.name AS to,
          all(end IN [from, to] WHERE EXISTS { (:Model)-[:CURRENT]->({key: end.revision}) }) AS isCurrent`,
      },
      { project },
    );
    expect(rows.filter(({ isCurrent }) => !isCurrent)).toEqual([]);
    return rows.map(({ from, type, how, to }) => `${from} ${type} ${how} ${to}`).sort();
  }
  const fanIn = (...places) => places.map((place) => `${place} ALSO_CONTAINS FILE Fan`);
  const before = [
    ...fanIn("L1", "Hall", "Site", "R1", "L1", "Hall", "Site"),
    "Fan SAME_ELEMENT  Fan",
    "R1 SAME_PLACE NAME R1",
  ].sort();
  expect(await edges()).toEqual(before);

  const ends = `from: "${own.id("Pump", "services")}", to: "${own.id("Fan", "handover")}"`;
  await server.mutate(`flowLinkAdd(${ends}, medium: "AIR")`);
  await server.load(`${project}/services`, `${files().services}/* again */`);
  expect(await edges()).toEqual([...before, "Pump LINKED_TO AIR Fan"].sort());
  await server.mutate(`flowLinkAdd(${ends}, medium: "GAS")`);
  await server.mutate(
    `locationMatchSet(a: "${own.id("R1", "architecture")}", b: "${project}/services/${guid("services R1")}", same: false)`,
  );
  expect(await edges()).toEqual(["Fan SAME_ELEMENT  Fan", "Pump LINKED_TO GAS Fan", ...fanIn("R1")]);
  await server.mutate(`modelDelete(id: "${project}/handover")`);
  expect(await edges()).toEqual([]);
});

it("tells of settling only those who ask", async () => {
  await server.settled(site.project);
  const kinds = async (args) =>
    (await server.ask(`{ events(project: "${site.project}" ${args}) { nodes { kind } } }`)).events.nodes.map(
      ({ kind }) => kind,
    );
  expect([await kinds(""), (await kinds("kinds: [REVISED, SETTLED]")).slice(-2)]).toEqual([
    ["REVISED", "REVISED", "REVISED"],
    ["REVISED", "SETTLED"],
  ]);
});
