import { beforeAll, expect, it } from "vitest";
import { Ifc } from "../support/ifc.js";
import { newProject, useServer } from "../support/server.js";

const server = useServer();
let site;
let scope;
beforeAll(async () => {
  site = await server.site(["hvac", "architecture"]);
  scope = `project: "${site.project}"`;
});

it.each([
  [{ search: "v-ct1- IN" }, "V-CT1-IN"],
  [{ search: "aerocool" }, "CT-1 CT-2"],
  [{ material: { contains: "STEEL" }, not: { material: { eq: "pvc" } } }, "CT-2"],
  [{ classification: { contains: "cooling towers" }, tag: { eq: "t2" } }, "CT-2"],
  [{ asset: { warrantyEndsOn: { before: "2028-01-01" } } }, "CT-1"],
  [{ asset: { manufacturer: { startsWith: "kühl" }, serialNumber: { eq: "004712" } } }, "CT-2"],
  [{ location: { group: { name: { eq: "Tenant A" } } }, classes: ["IfcCoil"] }, "CC-101 CC-102"],
  [{ properties: [{ name: "AmbientDesignWetBulbTemperature", number: { eq: 75.2, unit: "degF" } }] }, "CT-1 CT-2"],
  [{ predefinedTypes: ["check"] }, "NRV-1"],
])("%j finds %s", async (filter, expected) => expect((await site.find(filter)).join(" ")).toBe(expected));

it("searches places with case and accents aside, and by what they are in", async () => {
  expect(await site.find({ search: "buro SUD", distinct: true }, "locations")).toEqual(["102"]);
  expect(await site.find({ location: { name: { eq: "Basement" } } }, "locations")).toEqual(["B01"]);
});

it.each([
  ['filter: { classes: ["IfcCoolingTowr"] }', "Did you mean IfcCoolingTower?"],
  ['filter: { properties: [{ name: "A", number: { gt: 1, unit: "kw/x" } }] }', "Unknown unit"],
  ['filter: { properties: [{ name: "NominalCapacity", number: { gt: 1, unit: "kg" } }] }', "whose values have: W"],
  ['after: "nonsense"', "no cursor of this list"],
  ["first: 1001", "from 0 to 1000"],
  ["first: -1", "from 0 to 1000"],
  ["orderBy: [{ descending: true }]", "`field` or `property`"],
  ["filter: { not: { distinct: true } }", "`distinct`"],
])("%s is an error with a hint, not an empty list", async (args, hint) =>
  expect(await server.refusal(`{ elements(${args}) { nodes { name } } }`)).toContain(hint),
);

it("refuses the cursor of another list or order", async () => {
  const after = (await server.ask(`{ elements(filter: { ${scope} }, first: 1) { pageInfo { endCursor } } }`)).elements
    .pageInfo.endCursor;
  for (const list of ["locations(", "elements(orderBy: [{ field: NAME }], "]) {
    expect(await server.refusal(`{ ${list}filter: { ${scope} }, after: "${after}") { totalCount } }`)).toContain(
      "no cursor of this list",
    );
  }
});

it.each(["", "orderBy: [{ field: NAME }],"])(
  "keeps a cursor's place when a re-import removes its element (%s)",
  async (order) => {
    const project = newProject();
    const load = (list) => {
      const file = new Ifc();
      for (const name of list) file.entity("IfcWall", name);
      return server.load(`${project}/m`, file);
    };
    const page = async (after?) =>
      (
        await server.ask(
          `query ($after: String) { elements(filter: { project: "${project}" }, ${order} first: 2, after: $after) { edges { cursor node { name } } } }`,
          { after },
        )
      ).elements.edges;
    await load("BDFH");
    const [, { cursor }] = await page();
    await load("ABCEFH");
    expect((await page(cursor)).map(({ node }) => node.name)).toEqual(["E", "F"]);
  },
);

it("groups by several dimensions, an element in two systems in both rows", async () => {
  const { summary } = await server.ask(
    `{ summary(filter: { ${scope}, classes: ["IfcCoolingTower"] }, groupBy: [{ field: SYSTEM }, { property: { name: "NominalCapacity" } }], first: 2) { totalCount rowCount rows { keys entities { name } } } }`,
  );
  expect(summary).toEqual({
    totalCount: 2,
    rowCount: 3,
    rows: ["1100000 W", "1200000 W"].map((key) => ({
      keys: ["Condenser water", key],
      entities: [{ name: "Condenser water" }, null],
    })),
  });
});

it("sums floor area by storey", async () => {
  const { summary } = await server.ask(
    `{ summary(of: LOCATIONS, filter: { ${scope}, classes: ["IfcSpace"], distinct: true }, groupBy: [{ field: STOREY }], measures: [{ property: { name: "NetFloorArea" } }]) { rows { keys measures { count sum min mean unit } } } }`,
  );
  expect(summary.rows[0]).toEqual({
    keys: ["Level 1"],
    measures: [{ count: 2, sum: 144.5, min: 24.5, mean: 72.25, unit: "m²" }],
  });
});

it("never adds unlike dimensions, and filters only the one that fits", async () => {
  const [file, project] = [new Ifc(), newProject()];
  file.define(file.entity("IfcTank", "A"), "S", { Capacity: "IFCVOLUMEMEASURE(2.)" });
  file.define(file.entity("IfcChiller", "B"), "S", { Capacity: "IFCPOWERMEASURE(2000.)" });
  await server.load(`${project}/m`, file);
  expect(
    await server.refusal(
      `{ summary(filter: { project: "${project}" }, measures: [{ property: { name: "Capacity" } }]) { totalCount } }`,
    ),
  ).toContain("m³ and W");
  expect(
    await server.ask(
      `{ elements(filter: { project: "${project}", properties: [{ name: "Capacity", number: { gt: 1, unit: "kW" } }] }) { nodes { name } } }`,
    ),
  ).toEqual({ elements: { nodes: [{ name: "B" }] } });
});

it("lists the properties in use, inherited ones too", async () => {
  const { propertyUsage } = await server.ask(
    `{ propertyUsage(filter: { ${scope} }, search: "powerrate") { nodes { set name count siUnit dataTypes } } }`,
  );
  expect(propertyUsage.nodes).toEqual([
    { set: "Pset_FanTypeCommon", name: "NominalPowerRate", count: 4, siUnit: "W", dataTypes: ["IfcPowerMeasure"] },
  ]);
});
