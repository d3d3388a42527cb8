import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { afterAll, beforeAll, expect, it } from "vitest";
import { projectOf } from "../../src/identity/ids.js";
import { serve } from "../support/command.js";
import { buildingFile, house } from "../support/house.js";
import { envOf } from "../support/neo4j.js";
import { withServer } from "../support/server.js";
import { borrowEmptyStore } from "../support/stores.js";

// Any server that is started as a command settles every project, so these have a store of their own.
let neo4j;
beforeAll(async () => {
  neo4j = await borrowEmptyStore();
});
afterAll(() => neo4j?.stop());

const withSettings = (env, work) => withServer({ connection: neo4j.connection, env }, work);
const UNIT_SQUARE = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];
const UNIT_BOX = { min: [0, 0, 0], max: [1, 1, 1] };
const next = (file, ahead = 0) => `#${file.records.length + 1 + ahead}`;

function mapped(file, representation) {
  const MappingOrigin = file.add("IfcAxis2Placement3D", { Location: file.point([0, 0, 0]) });
  const MappingTarget = file.add("IfcCartesianTransformationOperator3D", { LocalOrigin: file.point([0, 0, 0]) });
  return file.add("IfcMappedItem", {
    MappingSource: file.add("IfcRepresentationMap", { MappingOrigin, MappedRepresentation: representation }),
    MappingTarget,
  });
}

/** No loop and nothing missing, but 2 to the 40th pieces. */
function endless(file) {
  let representation = file.representation([file.prism(UNIT_SQUARE, 1)]);
  for (let depth = 0; depth < 40; depth++)
    representation = file.representation(
      [mapped(file, representation), mapped(file, representation)],
      "Body",
      "MappedRepresentation",
    );
  return file.body([0, 0, 0], representation);
}

const BAD_BODIES = {
  "boolean loop": (file) => {
    const SecondOperand = file.prism(UNIT_SQUARE, 1);
    return file.body(
      [0, 0, 0],
      file.representation([
        file.add("IfcBooleanResult", { Operator: ".DIFFERENCE.", FirstOperand: next(file), SecondOperand }),
      ]),
    );
  },
  "mapping loop": (file) => {
    const item = mapped(file, "#0");
    file.records[file.records.length - 2] = file.records.at(-2).replace("#0", next(file));
    return file.body([0, 0, 0], file.representation([item]));
  },
  "placement loop": (file) => ({
    ...file.body([0, 0, 0], file.representation([file.prism(UNIT_SQUARE, 1)])),
    ObjectPlacement: file.placement([0, 0, 0], { PlacementRelTo: next(file, 2) }),
  }),
  "missing item": (file) => file.body([0, 0, 0], file.representation(["#999999"])),
  "no solid": (file) => file.body([0, 0, 0], file.representation([file.point([0, 0, 0])])),
  endless,
};

function fileWith(bodies) {
  const { file, storeys } = buildingFile("m", { Ground: 0 });
  const pumps = [file.box("IfcPump", "first", [0, 0, 0, 1, 1, 1])];
  for (const [name, body] of Object.entries(bodies)) pumps.push(file.entity("IfcPump", name, body(file)));
  const clearance = file.representation([file.prism(UNIT_SQUARE, 9)], "Clearance");
  file.contain(
    storeys.Ground,
    ...pumps,
    file.entity("IfcPump", "last", file.body([0, 0, 0], clearance, file.representation([file.prism(UNIT_SQUARE, 1)]))),
  );
  return file;
}

const STATE = `current { geometry findings(codes: [BODY_FAILED, GEOMETRY_FAILED]) { nodes { code message line entity { name } } }
  elements(filter: { classes: ["IfcPump"] }) { nodes { name box { min max } } } }`;
const boxesIn = ({ elements }) =>
  Object.fromEntries(elements.nodes.flatMap(({ name, box }) => (box ? [[name, box]] : [])));

it("a body that loops, is missing or never ends costs only itself, and is named", () =>
  withSettings({ PLENUM_MAX_BODY_SECONDS: "1" }, async (server) => {
    const { current } = await (await server.settledSite({ m: fileWith(BAD_BODIES) })).model(STATE, "m");
    expect([current.geometry, boxesIn(current)]).toEqual(["PARTIAL", { first: UNIT_BOX, last: UNIT_BOX }]);
    const causes = [
      /#\d+ is defined by way of itself/,
      /by way of itself/,
      /by way of itself/,
      /#999999 does not exist/,
      /no surface/,
      /more than 1 s \(PLENUM_MAX_BODY_SECONDS/,
    ];
    expect(current.findings.nodes).toEqual(
      Object.keys(BAD_BODIES).map((name, i) => ({
        code: "BODY_FAILED",
        entity: { name },
        line: expect.any(Number),
        message: expect.stringMatching(causes[i]),
      })),
    );
  }));

it("a body that outgrows the engine's memory costs only itself", () =>
  withSettings({ PLENUM_MAX_GEOMETRY_MEMORY_MB: "64" }, async (server) => {
    const { current } = await (await server.settledSite({ m: fileWith({ endless }) })).model(STATE, "m");
    expect([boxesIn(current), current.findings.nodes[0].message]).toEqual([
      { first: UNIT_BOX, last: UNIT_BOX },
      expect.stringContaining("more than 64 MB"),
    ]);
  }));

it("any spelling of a file gives the same shapes", () =>
  withSettings({}, async (server) => {
    const plain = String(fileWith({}));
    const files = {
      small: plain.replace(/=IFC(\w+)/g, (_, name) => `=Ifc${name.toLowerCase()}`).replaceAll(".AREA.", ".area."),
      spaced: plain.replace(/(?<=DATA;.*)([(,])/gs, "$1 /* it's #1; */\r\n "),
      huge: plain.replace(/#(\d+)/g, (_, number) => `#${number}000000007`),
      whole: plain.replaceAll(".000000", ""),
      wide: Buffer.from(`\ufeff${plain}`, "utf16le"),
      packed: gzipSync(plain),
    };
    const site = await server.settledSite(files);
    for (const name of Object.keys(files))
      expect([name, boxesIn((await site.model(STATE, name)).current)]).toEqual([
        name,
        { first: UNIT_BOX, last: UNIT_BOX },
      ]);
  }));

it("a file too large to mesh is imported all the same, says why, and is meshed once the cap is raised", async () => {
  const file = fileWith({});
  file.add("IfcCartesianPointList3D", { CoordList: `(${"(1.5,2.5,3.5),".repeat(1_500_000)}(0.,0.,0.))` });
  for (let i = 0; i < 600_000; i++) file.records.push(`#${1_000_000 + i}=IFCCARTESIANPOINT((0.,0.,0.));`);
  const modelId = await withSettings({ PLENUM_MAX_GEOMETRY_MEMORY_MB: "20" }, async (server) => {
    const site = await server.settledSite({ m: file });
    expect((await site.model(STATE, "m")).current).toMatchObject({
      geometry: "FAILED",
      findings: {
        nodes: [
          {
            code: "GEOMETRY_FAILED",
            message: expect.stringContaining("more than 20 MB (PLENUM_MAX_GEOMETRY_MEMORY_MB)"),
          },
        ],
      },
      elements: { nodes: [{ box: null }, { box: null }] },
    });
    const response = await server.send(`/projects/${site.project}/models/m/geometry.glb`);
    expect([response.status, (await response.json()).error.code]).toEqual([404, "NO_GEOMETRY"]);
    return `${site.project}/m`;
  });
  await withSettings({}, async (server) => {
    server.services.settler.watchAll();
    await server.settled(projectOf(modelId));
    expect((await server.ask(`{ model(id: "${modelId}") { ${STATE} } }`)).model.current).toMatchObject({
      geometry: "READY",
      findings: { nodes: [] },
    });
  });
});

it("with geometry off a project settles without it, and gets it unaided once it is on", async () => {
  const door = (site) => `{ element(id: "${site.id("Door", "m")}") { space { name } model { current { geometry } } } }`;
  const site = await withSettings({ PLENUM_GEOMETRY: "0" }, async (server) => {
    const own = await server.settledSite({ m: house() });
    expect((await server.ask(door(own))).element).toEqual({ space: null, model: { current: { geometry: "NONE" } } });
    return own;
  });
  await withSettings({}, async (server) => {
    expect((await server.ask(door(site))).element.model.current.geometry).toBe("PENDING");
    server.services.settler.watchAll();
    await server.settled(site.project);
    expect((await server.ask(door(site))).element).toEqual({
      space: { name: "Hall" },
      model: { current: { geometry: "READY" } },
    });
  });
});

it("a kill while settling loses nothing, and the next start goes on", async () => {
  const file = house();
  file.entity("IfcPump", "slow", endless(file));
  const killed = await serve([], envOf(neo4j.connection));
  const site = await killed.site([]);
  await killed.load(`${site.project}/m`, file);
  const state = `{ project(id: "${site.project}") { settling { progress } } element(id: "${site.id("Door", "m")}") { space { name } } }`;
  while (!(await killed.ask(state)).project.settling.progress) await sleep(100);
  expect((await killed.send(`/projects/${site.project}/models/m/geometry.glb`)).status).toBe(409);
  await killed.stop("SIGKILL");
  const again = await serve([], { ...envOf(neo4j.connection), PLENUM_MAX_BODY_SECONDS: "1" });
  try {
    await again.settled(site.project);
    expect(await again.ask(state)).toEqual({ project: { settling: null }, element: { space: { name: "Hall" } } });
  } finally {
    await again.stop();
  }
});
