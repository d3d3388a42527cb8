import { beforeAll, describe, expect, it } from "vitest";
import { buildingFile, house, withMap } from "../support/house.js";
import { text } from "../support/ifc.js";
import { names, useServer } from "../support/server.js";

const server = useServer();

/** Each is [name, the storey that its file puts it on, where it is, its room]. */
const SPOTS = [
  ["in a room", "EG", [10, 4, 1], "Store"],
  ["within the Hall's box, but round its corner", "EG", [3, 3, 1], "Office"],
  ["in a room within a room", "EG", [0.5, 0.5, 1], "Closet"],
  ["in a wall, nearer one side", "EG", [8.15, 6, 1], "Store"],
  ["just outside", "EG", [12.4, 4, 1], "Store"],
  ["well outside", "EG", [12.7, 4, 1], null],
  ["high in a ceiling void", "EG", [6, 2, 3.7], "Hall"],
  ["high in a ceiling void, on no storey", null, [6, 2, 3.7], "Hall"],
  ["under the floor of its storey", "OG", [6, 2, 3.7], "Loft"],
  ["on the roof", "OG", [6, 2, 7.5], null],
];

/** In millimetres, with storeys of other names that lie too far from the architect's to be matched. */
function services() {
  const { file, storeys } = buildingFile("mep", { EG: -0.15, OG: 3.85 }, { prefix: "MILLI", scale: 1000 });
  const box = (ifcClass, name, corners, attributes?) =>
    file.box(
      ifcClass,
      name,
      corners.map((value) => value * 1000),
      attributes,
    );
  for (const [i, [name, storey, [x, y, z]]] of SPOTS.entries()) {
    const sensor = box("IfcSensor", `S${i}`, [x - 0.02, y - 0.02, z - 0.02, x + 0.02, y + 0.02, z + 0.02], {
      Name: text(name),
    });
    if (storey) file.contain(storeys[storey], sensor);
  }
  const unit = file.aggregate(box("IfcUnitaryEquipment", "Unit", [9, 1, 0, 11, 2, 1]), file.entity("IfcFan", "Fan"));
  const rig = file.aggregate(
    file.entity("IfcDistributionElement", "Rig"),
    box("IfcPump", "P1", [5, 5, 0, 6, 6, 1]),
    box("IfcPump", "P2", [6, 6, 0, 7, 7, 2]),
  );
  file.port(unit, "SINK", {
    Name: "'Inlet'",
    ObjectPlacement: file.placement([0, 500, 250], { PlacementRelTo: file.placement([9000, 1000, 0]) }),
  });
  const numbered = (name, value) =>
    file.define(file.entity("IfcAlarm", name), "Identity Data", { "Room: Number": `IFCLABEL(${text(value)})` });
  const duct = box("IfcDuctSegment", "Duct", [2, 2, 2.8, 11, 2.3, 3.1]);
  file.contain(
    storeys.EG,
    unit,
    rig,
    duct,
    numbered("Named", " store "),
    numbered("Misnamed", "999"),
    box("IfcColumn", "Column", [9, 6, 0, 9.3, 6.3, 2]),
  );
  return file;
}

let site;
beforeAll(async () => {
  site = await server.settledSite({ services: services(), architecture: house() });
});

const roomsIn = async (on) => {
  const { elements } = await server.ask(
    `{ elements(filter: { project: "${on.project}" }) { nodes { name spaceBasis space { name } spaces { name } } } }`,
  );
  return Object.fromEntries(
    elements.nodes.map(({ name, space, spaceBasis, spaces }) => [
      name,
      { room: space?.name ?? null, spaceBasis, spaces: spaces.map((each) => each.name) },
    ]),
  );
};

describe("an element's room", () => {
  it.each(SPOTS)("%s", async (name, _storey, _point, room) =>
    expect((await roomsIn(site))[name]).toEqual({ room, spaceBasis: room && "GEOMETRY", spaces: room ? [room] : [] }),
  );

  it("comes from a whole, from parts or from a number, and structure has none", async () =>
    expect(await roomsIn(site)).toMatchObject({
      Fan: { room: "Store", spaceBasis: "GEOMETRY" },
      Rig: { room: "Hall" },
      Named: { room: "Store", spaceBasis: "PROPERTIES" },
      Misnamed: { room: null },
      Column: { room: null },
      Wall: { room: null },
    }));

  it("comes first among those that a duct passes over and a door joins", async () =>
    expect(await roomsIn(site)).toMatchObject({
      Duct: { spaces: ["Hall", "Office", "Store"] },
      Door: { spaces: ["Hall", "Store"] },
    }));

  it("is what the file states, wherever the body is", async () => {
    const file = house();
    const [hall, store] = ["Hall", "Store"].map(
      (name) => file.records.find((record) => record.includes(`'${name}'`)).split("=")[0],
    );
    const [contained, bounding, between, referenced] = ["Contained", "Bounding", "Between", "Referenced"].map((name) =>
      file.spot("IfcOutlet", name, [3, 3, 1]),
    );
    file.contain(store, contained);
    for (const [RelatingSpace, RelatedBuildingElement] of [
      [store, bounding],
      [store, between],
      [hall, between],
    ])
      file.add("IfcRelSpaceBoundary", { RelatingSpace, RelatedBuildingElement });
    file.add("IfcRelReferencedInSpatialStructure", { RelatingStructure: hall, RelatedElements: [referenced] });
    const { file: other, storeys } = buildingFile("other", { Ground: 0 });
    other.contain(storeys.Ground, other.spot("IfcOutlet", "Contained", [3, 3, 1], { Name: "'Copy'" }));
    expect(await roomsIn(await server.settledSite({ file, other }))).toMatchObject({
      Contained: { room: "Store", spaceBasis: "FILE" },
      Copy: { room: "Store", spaceBasis: "FILE" },
      Bounding: { room: "Store", spaceBasis: "FILE" },
      Referenced: { room: "Hall", spaceBasis: "FILE" },
      Between: { room: "Office", spaceBasis: "GEOMETRY", spaces: ["Office", "Hall", "Store"] },
    });
  });

  it("counts wherever a stated one does, while the container and the storey stay the file's", async () => {
    const inStore = ["Fan", "Named", "Unit", "in a room", "in a wall, nearer one side", "just outside"];
    const store = (fields) => site.entity("Store", "Location", fields, "architecture");
    expect([
      await site.find({ location: { name: { eq: "Store" } } }),
      await site.find({ selector: "IfcElement, query:space.Name=Store" }),
      names((await store("elements { nodes { name } }")).elements),
    ]).toEqual([inStore, inStore, inStore]);
    expect(await site.element("Unit", "container { name } storey { name }", "services")).toEqual({
      container: { name: "EG" },
      storey: { name: "EG" },
    });
    expect(await site.find({ location: { name: { eq: "Ground" } }, classes: ["IfcSensor"] })).toEqual([
      "high in a ceiling void, on no storey",
    ]);

    await server.mutate(`flowLinkAdd(from: "${site.id("P1", "services")}", to: "${site.id("Unit", "services")}")`);
    await server.settled(site.project);
    expect(await site.element("P1", "trace { locations { nodes { name } } }", "services")).toEqual({
      trace: { locations: { nodes: [{ name: "Store" }] } },
    });
    const rows = await server.database.read(
      {
        text: "MATCH (:IfcSpace {id: $id})-[edge:ALSO_CONTAINS|REACHES]-(element) RETURN type(edge) AS type, element.name AS name",
      },
      { id: site.id("Store", "architecture") },
    );
    expect(["ALSO_CONTAINS", "REACHES"].map((type) => names(rows.filter((row) => row.type === type)))).toEqual([
      inStore,
      ["Door", "Duct"],
    ]);
  });

  it("is the same in any order of imports, follows the architect's changes, and goes with that model", async () => {
    const own = await server.settledSite({ architecture: house(), services: services() });
    expect(await roomsIn(own)).toEqual(await roomsIn(site));
    const runs = () =>
      server.database.read(
        { text: "MATCH (:Model {id: $id})-[:CURRENT]->(r) RETURN r.geometry AS geometry" },
        { id: `${own.project}/services` },
      );
    const before = await runs();
    await server.load(`${own.project}/architecture`, house({ shift: 4 }));
    // The last answers stand meanwhile, and say so.
    const { data, extensions } = await server.request(
      `{ project(id: "${own.project}") { settled } element(id: "${own.id("Unit", "services")}") { space { name } } }`,
    );
    expect([data.element.space.name, extensions?.notices[0].code]).toEqual(
      data.project.settled ? ["Hall", undefined] : ["Store", "NOT_SETTLED"],
    );
    await server.settled(own.project);
    expect([(await roomsIn(own)).Unit.room, await runs()]).toEqual(["Hall", before]);
    await server.mutate(`modelDelete(id: "${own.project}/architecture")`);
    expect((await roomsIn(own)).Unit).toEqual({ room: null, spaceBasis: null, spaces: [] });
  });
});

it("gives boxes, areas and positions in metres, whatever the file's unit", async () => {
  const box = "box { min max }";
  expect([
    await site.element("Unit", `${box} ports { position }`, "services"),
    await site.element("Rig", box, "services"),
    await site.element("Wall", box, "architecture"),
    await site.entity("Hall", "Location", `${box} footprintArea inFeet: footprintArea(unit: "ft2")`, "architecture"),
    await site.model("current { geometry }", "services"),
  ]).toEqual([
    { box: { min: [9, 1, 0], max: [11, 2, 1] }, ports: [{ position: [9, 1.5, 0.25] }] },
    { box: { min: [5, 5, 0], max: [7, 7, 2] } },
    { box: { min: [8, 0, 0], max: [8.2, 8, 6.5] } },
    { box: { min: [0, 0, 0], max: [8, 8, 2.6] }, footprintArea: 48, inFeet: expect.closeTo(516.668, 2) },
    { current: { geometry: "READY" } },
  ]);
});

it("finds what is near, across models, and by coordinates in the file's unit", async () => {
  const near = (within, unit = "m", name = "Unit") =>
    site.find({ near: { entity: site.id(name, "services"), within, unit } });
  expect([await near(0.79), await near(800, "mm"), await near(1.25)]).toEqual([[], ["Wall"], ["Wall"]]);
  expect(await near(1.38)).toEqual(["Door", "Wall"]);
  const query = (entity) => `{ elements(filter: { near: { entity: "${entity}", within: 1 } }) { totalCount } }`;
  expect(await server.refusal(query("a/b/c"))).toContain("nothing has the id");
  expect((await server.request(query(site.id("Named", "services")))).extensions.notices).toContainEqual({
    code: "NO_BOX",
    message: expect.stringContaining("Named"),
  });
  expect([
    await site.find({ selector: "IfcPump, query:x>5500" }),
    await site.find({ selector: "IfcElement, query:x=8, query:y>=3" }),
  ]).toEqual([["P2"], ["Door"]]);
  expect(
    await (
      await server.send(`/projects/${site.project}/elements.csv?selector=IfcUnitaryEquipment&columns=x,y,z`)
    ).text(),
  ).toBe("x,y,z\r\n9000,1000,0\r\n");
});

describe("models in other coordinates", () => {
  function sensorAt(point, options?) {
    const { file, storeys } = buildingFile("mep", { Ground: 0 }, options);
    file.contain(storeys.Ground, file.spot("IfcSensor", "S", point));
    return file;
  }
  const outcome = async (files) => {
    const own = await server.settledSite(files);
    const { current } = await own.model(
      "current { findings(codes: [FAR_FROM_PROJECT]) { nodes { message } } }",
      "services",
    );
    const near = await own.find({ near: { entity: own.id("S", "services"), within: 0 } }, "locations");
    return {
      room: (await roomsIn(own)).S.room,
      isNear: near.includes("Store"),
      findings: current.findings.nodes.map(({ message }) => message),
    };
  };

  it("are brought together by their map conversions", async () => {
    // The house's x axis points north, so its (10, 4) is 4 m west and 10 m north of its origin.
    const architecture = withMap(house(), { east: 500_000, north: 5_700_000, axis: [0, 1] });
    const services = withMap(sensorAt([996, 2010, 1]), { east: 499_000, north: 5_698_000 });
    expect(await outcome({ architecture, services })).toEqual({ room: "Store", isNear: true, findings: [] });
  });

  it("are left together where only one was ever placed on a map", async () => {
    const architecture = withMap(house(), { east: 500_000, north: 5_700_000 });
    expect(
      await outcome({ architecture, services: withMap(sensorAt([10, 4, 1]), { east: 0, north: 0 }) }),
    ).toMatchObject({ room: "Store", findings: [] });
  });

  it("are reported where nothing says how they belong together", async () =>
    expect(await outcome({ architecture: house(), services: sensorAt([2012, 4, 1]) })).toEqual({
      room: null,
      isNear: false,
      findings: [expect.stringMatching(/lie 2,000 m from those of .*architecture/)],
    }));

  it("do not lend each other rooms where each building of a campus stands at the origin", async () => {
    const { file: annex, storeys } = buildingFile("annex", { Ground: 0 }, { building: "Annex" });
    annex.aggregate(storeys.Ground, annex.box("IfcSpace", "Workshop", [0, 0, 0, 30, 30, 3]));
    const roomFor = async (building) =>
      (await outcome({ architecture: house(), annex, services: sensorAt([10, 4, 1], { building }) })).room;
    expect([await roomFor("Annex"), await roomFor("House"), await roomFor("Neither")]).toEqual([
      "Workshop",
      "Store",
      null,
    ]);
  });
});
