import { beforeAll, describe, expect, it } from "vitest";
import { guid, Ifc, text } from "../support/ifc.js";
import { names, newProject, useServer, withServer } from "../support/server.js";

const server = useServer();
let site;
beforeAll(async () => {
  site = await server.site(["hvac", "architecture", "electrical"]);
});

it("a cooling tower has its fans, its type, its place and its record", async () => {
  const tower = await site.element(
    "CT-1",
    `predefinedType tag description type { name } storey { name elevation(unit: "ft") } building { name } systems { name } parts { nodes { name } }
    material { kind origin parts { name material { name } } } classifications { system code origin } documents { name location }
    asset { manufacturer serialNumber barCode warrantyEndsOn }`,
  );
  expect(tower).toEqual({
    predefinedType: "MECHANICALINDUCEDDRAFT",
    tag: "T1",
    description: "Owner's tower; see /* notes */ (roof)",
    type: { name: "Aerocool 1200" },
    storey: { name: "Roof", elevation: expect.closeTo(26.2467, 3) },
    building: { name: "Block A" },
    systems: [{ name: "Condenser water" }, { name: "Make-up water" }],
    parts: { nodes: [{ name: "CT-1-F1" }, { name: "CT-1-F2" }] },
    material: {
      kind: "CONSTITUENTS",
      origin: "TYPE",
      parts: [
        { name: "Body", material: { name: "Galvanised steel" } },
        { name: "Fill", material: { name: "PVC" } },
      ],
    },
    classifications: [{ system: "Uniclass 2015", code: "Pr_60_60_13", origin: "TYPE" }],
    documents: [{ name: "Operation manual", location: "https://example.com/ac-1200.pdf" }],
    asset: { manufacturer: "Kühlwerk Nord", serialNumber: "004711", barCode: null, warrantyEndsOn: "2027-03-01" },
  });
});

it("a value is its own, else its declarer's, else its type's, in any unit", async () => {
  const power = 'p: property(name: "NominalPowerRate") { origin text number(unit: "kW") si }';
  expect(
    [
      await site.element("CT-2-F2", power),
      await site.element("CT-1-F1", power),
      await site.entity("Axial 1800", "ElementType", power),
    ].map(({ p }) => p),
  ).toEqual([
    { origin: "OWN", text: "18,500 W", number: 18.5, si: 18_500 },
    { origin: "DECLARER", text: "15 kW", number: 15, si: 15_000 },
    { origin: "OWN", text: "11 kW", number: 11, si: 11_000 },
  ]);
  expect(await site.element("CT-2-F2", "propertySets(inherited: false) { properties { name } }")).toEqual({
    propertySets: [{ properties: [{ name: "NominalPowerRate" }] }],
  });
  expect(
    await server.refusal(
      `{ element(id: "${site.id("CT-1")}") { property(name: "NominalCapacity") { number(unit: "kg") } } }`,
    ),
  ).toMatch("Cannot convert kW to kg");
});

it("a type's parts are templates, and no assets", async () => {
  expect(await site.find({ classes: ["ifcfan"] })).toEqual(["CT-1-F1", "CT-1-F2", "CT-2-F1", "CT-2-F2"]);
  expect(await site.find({ template: true })).toEqual(["Fan A", "Fan B"]);
  expect(await site.entity("Axial 1800", "ElementType", "occurrences { totalCount }")).toEqual({
    occurrences: { totalCount: 4 },
  });
  expect(names((await site.entity("Aerocool 1200", "ElementType", "parts { nodes { name } }")).parts)).toEqual([
    "Fan A",
    "Fan B",
  ]);
});

it("every relationship can be followed from both ends", async () => {
  const related = async (name) =>
    (
      await site.element(name, 'relationships(classes: ["IfcRelConnects"]) { nodes { role entity { name } } }')
    ).relationships.nodes.map(({ role, entity }) => `${role} ${entity.name}`);
  expect([await related("V-101"), await related("ACT-101")]).toEqual([
    ["RelatingStructure Level 1", "RelatedControlElements ACT-101"],
    ["RelatingStructure Level 1", "RelatingFlowElement V-101"],
  ]);
});

it("classes follow the file's hierarchy and the later ones", async () => {
  for (const name of ["IfcBuildingElement", "IfcBuiltElement"])
    expect(await site.find({ classes: [name] })).toEqual(["D-1", "W-1"]);
  expect(await site.find({ classes: ["IfcLightFixture"] })).toEqual(["L-1", "L-2"]);
});

it("an id that names nothing, or no element, is null", async () => {
  for (const id of ["", "nonsense", site.id("nothing"), site.id("hvac Roof"), `${site.id("CT-1")}@7`]) {
    expect(await server.ask("query ($id: ID!) { element(id: $id) { name } }", { id })).toEqual({ element: null });
  }
});

it("tells what the standard says", async () => {
  const data =
    await server.ask(`{ ifcClass(name: "ifcdistributionchamberelement") { supertype { name } propertySets(predefinedType: "MANHOLE") { name } }
    old: ifcClass(name: "IfcFan", schema: "IFC2X3") { name } propertySetTemplate(name: "Pset_CompressorPHistory") { applicableTo properties { kind } } }`);
  expect(names(data.ifcClass.propertySets).filter((name) => /ElementType/.test(name))).toEqual([
    "Pset_DistributionChamberElementTypeManhole",
  ]);
  expect([data.ifcClass.supertype.name, data.old, data.propertySetTemplate.properties.length]).toEqual([
    "IfcDistributionFlowElement",
    null,
    14,
  ]);
  expect(await site.element("CT-1", 'propertySets(names: ["Pset_Warranty"]) { template { name } }')).toEqual({
    propertySets: [{ template: { name: "Pset_Warranty" } }],
  });
});

describe("odd files", () => {
  it("keep hostile and huge text as text, and every odd GlobalId apart", async () => {
    const [file, project] = [new Ifc(), newProject()];
    const [hostile, huge] = ["'}) DETACH DELETE e //`$x", "x".repeat(100_000)];
    for (const [i, id] of ["", "", "a@1", "a/b", huge, guid("twice"), guid("twice")].entries()) {
      file.define(file.entity("IfcWall", `W${i}`, { GlobalId: text(id) }), hostile, {
        [hostile]: `IFCTEXT(${text(i ? hostile : huge)})`,
        [huge]: "IFCINTEGER(1)",
      });
    }
    await server.load(`${project}/m`, file);
    const find = async (filter) =>
      (
        await server.ask("query ($filter: EntityFilter) { elements(filter: $filter) { nodes { id name } } }", {
          filter: { project, ...filter },
        })
      ).elements.nodes;
    for (const { id, name } of await find({}))
      expect((await server.ask("query ($id: ID!) { element(id: $id) { name } }", { id })).element).toEqual({ name });
    expect(names(await find({ properties: [{ set: hostile, name: hostile, text: { eq: huge } }] }))).toEqual(["W0"]);
    expect(await find({ properties: [{ name: hostile, text: { eq: hostile } }] })).toHaveLength(6);
    expect((await find({ globalIds: [guid("twice")] })).map(({ id }) => id.split("/")[2])).toEqual([
      guid("twice"),
      `${guid("twice")}~2`,
    ]);
  });

  it("may hold nothing at all", async () => {
    const project = newProject();
    expect(await server.put(`${project}/m`, new Ifc())).toMatchObject({ status: 201, body: { entities: 0 } });
    expect(
      await server.ask(
        `{ project(id: "${project}") { roots { id } } summary(filter: { project: "${project}", search: "x" }) { totalCount } }`,
      ),
    ).toEqual({ project: { roots: [] }, summary: { totalCount: 0 } });
  });
});

it("takes as many database calls for 500 elements as for 5, and for 1,000 references as for one", () =>
  withServer({ env: { PLENUM_CACHE_MB: "0" } }, async (uncached) => {
    const [file, project] = [new Ifc(), newProject()];
    const ids = Array.from({ length: 500 }, (_, i) => {
      const unit = file.define(file.entity("IfcChiller", `C${i}`), "S", { P: `IFCINTEGER(${i})` });
      file.type(
        file.entity("IfcChillerType", `T${i}`),
        file.aggregate(unit, file.define(file.entity("IfcFan", `F${i}`), "S", { Q: `IFCINTEGER(${i})` })),
      );
      file.port(unit, "SINK");
      return `${project}/m/${guid(`C${i}`)}`;
    });
    await uncached.load(`${project}/m`, file);
    await uncached.ask("mutation ($series: [SeriesInput!]!) { readingsAdd(series: $series) { userErrors { code } } }", {
      series: ids.map((subject) => ({
        subject,
        set: "S",
        name: "N",
        readings: [{ time: "2026-01-01T00:00:00Z", value: 1 }],
      })),
    });
    // Other tests change the store, which costs a read of the pointers now and then.
    async function calls(query, variables?) {
      const counts = [];
      for (let round = 0; round < 5; round++) {
        const before = uncached.database.calls;
        await uncached.ask(query, variables);
        counts.push(uncached.database.calls - before);
      }
      return Math.min(...counts);
    }
    const listing = (fields) => (first) =>
      calls(
        `{ elements(filter: { project: "${project}", classes: ["IfcChiller"] }, first: ${first}) { nodes { ${fields} } } }`,
      );
    for (const list of [
      listing(
        'type { name } ports { name } propertySets { properties { value } } parts { nodes { property(name: "Q") { value } } }',
      ),
      listing('parts(filter: { properties: [{ name: "Q" }] }) { totalCount }'),
      listing("series { latest { value } }"),
    ])
      expect(await list(500)).toBe(await list(5));
    const references = (count) =>
      calls("query ($r: [_Any!]!) { _entities(representations: $r) { ... on Element { name } } }", {
        r: Array.from({ length: count }, (_, i) => ({ __typename: "Element", id: ids[i % 500] })),
      });
    expect(await references(1000)).toBe(await references(1));
  }));
