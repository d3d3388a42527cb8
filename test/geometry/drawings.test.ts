import { validateBytes } from "gltf-validator";
import { beforeAll, expect, it } from "vitest";
import { buildingFile, house } from "../support/house.js";
import { guid, text } from "../support/ifc.js";
import { useServer } from "../support/server.js";

const server = useServer();
const HOSTILE = `</title><script>alert("&")</script>`;
const FAR = [2_600_000.111, 5_700_000.222, 0];

function services(origin = [0, 0, 0]) {
  const { file, storeys } = buildingFile("mep", { Ground: 0, Upper: 4 });
  const at = (point) => point.map((value, axis) => value + origin[axis]);
  const map = file.add("IfcRepresentationMap", {
    MappingOrigin: file.add("IfcAxis2Placement3D", { Location: file.point([0, 0, 0]) }),
    MappedRepresentation: file.representation([
      file.prism(
        [
          [0, 0],
          [0.5, 0],
          [0.5, 0.25],
          [0, 0.25],
        ],
        1,
      ),
    ]),
  });
  function pump(key, place, attributes = {}) {
    const MappingTarget = file.add("IfcCartesianTransformationOperator3D", { LocalOrigin: file.point([0, 0, 0]) });
    const item = file.add("IfcMappedItem", { MappingSource: map, MappingTarget });
    return file.entity("IfcPump", key, {
      ...file.body(at(place), file.representation([item], "Body", "MappedRepresentation")),
      ...attributes,
    });
  }
  const bend = [
    [0, 0],
    [3, 0],
    [3, 3],
    [2.9, 3],
    [2.9, 0.1],
    [0, 0.1],
  ];
  const pipe = file.entity(
    "IfcPipeSegment",
    "Bend",
    file.body(at([4.5, 0.5, 2]), file.representation([file.prism(bend, 0.1)])),
  );
  const lawn = file.box("IfcBuildingElementProxy", "Lawn", [...at([-40, -40, -0.2]), ...at([40, 40, -0.1])]);
  file.contain(
    storeys.Ground,
    pump("P1", [9, 1, 0], { Name: text(HOSTILE).replace("alert", "\\X\\01alert") }),
    pump("P2", [10, 1, 0]),
    pipe,
    lawn,
  );
  file.contain(storeys.Upper, pump("P3", [9, 1, 4]));
  return file;
}

let site;
beforeAll(async () => {
  site = await server.settledSite({ architecture: house(), services: services() });
});

const get = (path, parameters = {}, on = site) =>
  server.send(`/projects/${on.project}/${path}?${new URLSearchParams(parameters)}`);
const areaOf = ({ type, coordinates }) =>
  (type === "Polygon" ? coordinates : coordinates.flat())
    .flatMap((ring) => ring.slice(1).map(([x, y], i) => (ring[i][0] * y - x * ring[i][1]) / 2))
    .reduce((a, b) => a + b);

async function planOf(parameters) {
  const { features } = await (await get("plan.geojson", parameters)).json();
  return Object.fromEntries(
    features.map(({ properties, geometry }) => [
      properties.globalId.slice(1).split("_")[0],
      `${properties.role} ${areaOf(geometry).toFixed(3)}`,
    ]),
  );
}

it("draws a joined storey's rooms, its walls with their openings, and its equipment", async () => {
  const rooms = { Hall: "space 48.000", Office: "space 16.000", Closet: "space 1.000", Store: "space 30.400" };
  const fabric = { ...rooms, Wall: "structure 1.400", Door: "structure 0.050" };
  const ground = { ...fabric, P1: "equipment 0.125", P2: "equipment 0.125", Bend: "equipment 0.590" };
  expect(await planOf({ storey: site.id("ar Ground", "architecture") })).toEqual(ground);
  expect(await planOf({ storey: site.id("mep Ground", "services") })).toEqual(ground);
  expect(await planOf({ storey: site.id("ar Upper", "architecture") })).toEqual({
    Loft: "space 96.000",
    Wall: "structure 1.600",
    P3: "equipment 0.125",
  });
  expect(await planOf({ storey: site.id("mep Ground", "services"), selector: "IfcBuildingElementProxy" })).toEqual({
    ...fabric,
    Lawn: "equipment 6400.000",
  });
});

it("gives each shape of the SVG its id, labels the rooms, and keeps names text", async () => {
  const storey = site.id("ar Ground", "architecture");
  const response = await get("plan.svg", { storey });
  const svg = await response.text();
  const { features } = await (await get("plan.geojson", { storey })).json();
  expect([...svg.matchAll(/data-id="([^"]*)"/g)].map(([, id]) => id).sort()).toEqual(
    features.map(({ properties }) => properties.id).sort(),
  );
  expect(svg).toMatch(/>Hall<\/tspan><tspan[^>]*>Entrance<\/tspan><tspan[^>]*>48.0 m²</);
  expect(svg).toContain("&#60;script&#62;\ufffdalert(&#34;&#38;&#34;)");
  expect([svg.includes("<script"), response.headers.get("content-security-policy")]).toEqual([
    false,
    "default-src 'none'; sandbox",
  ]);
  expect(features.find(({ properties }) => properties.globalId === guid("P1")).properties.name).toBe(
    HOSTILE.replace("alert", "\x01alert"),
  );
});

it.each([
  ["plan.svg", () => ({}), 400, "`storey` is needed"],
  ["plan.svg", () => ({ storey: site.id("Hall", "architecture") }), 400, "no storey"],
  ["plan.geojson", () => ({ storey: "a/b/c" }), 404, "nothing in"],
  ["plan.geojson", () => ({ storey: site.id("ar Ground", "architecture"), selector: "IfcPmp" }), 400, "IfcPump"],
  ["models/services/geometry.glb", () => ({ revision: "7" }), 404, "no revision 7"],
])("%s says what is wrong with a request", async (path, parameters, status, part) => {
  const response = await get(path, parameters());
  expect([response.status, (await response.json()).error.message]).toEqual([status, expect.stringContaining(part)]);
});

async function gltfOf(model, parameters = {}, on = site) {
  const bytes = Buffer.from(await (await get(`models/${model}/geometry.glb`, parameters, on)).arrayBuffer());
  const { issues } = await validateBytes(new Uint8Array(bytes));
  expect(issues.messages.filter(({ severity }) => severity < 2)).toEqual([]);
  const gltf = JSON.parse(bytes.subarray(20, 20 + bytes.readUInt32LE(12)).toString());
  return { ...gltf, ids: [...new Set(gltf.nodes?.flatMap(({ name }) => name ?? []))].sort() };
}

it("writes valid glTF that holds a shared mesh once, for any choice", async () => {
  const ids = (model, ...keys) => keys.map((key) => site.id(key, model));
  const pumps = await gltfOf("services", { selector: "IfcPump" });
  expect([pumps.ids, pumps.meshes.length]).toEqual([ids("services", "P1", "P2", "P3"), 1]);
  expect((await gltfOf("services", { storey: site.id("ar Upper", "architecture") })).ids).toEqual(
    ids("services", "P3"),
  );
  expect((await gltfOf("architecture")).ids).toEqual(ids("architecture", "Door", "Wall"));
  expect((await gltfOf("architecture", { selector: "IfcSpace, Name=Loft" })).ids).toEqual(ids("architecture", "Loft"));
  expect((await gltfOf("architecture", { selector: "IfcPump" })).ids).toEqual([]);
});

it("keeps map coordinates exact in glTF, with small numbers below the root", async () => {
  const far = await server.settledSite({ services: services(FAR) });
  const { nodes, meshes, accessors, asset } = await gltfOf("services", { selector: "Name=P2" }, far);
  const [{ matrix, mesh }, root] = nodes;
  const { min, max } = accessors[meshes[mesh].primitives[0].attributes.POSITION];
  const placed = (corner) =>
    [0, 1, 2].map(
      (axis) =>
        asset.extras.origin[axis] +
        matrix[12 + axis] +
        corner.reduce((sum, value, i) => sum + value * matrix[4 * i + axis], 0),
    );
  const lowest = [0, 1, 2].map((axis) => Math.min(placed(min)[axis], placed(max)[axis]));
  expect(lowest).toEqual([FAR[0] + 10, FAR[1] + 1, 0].map((value) => expect.closeTo(value, 4)));
  const [x, y, z] = asset.extras.origin;
  expect([root.translation, Math.max(...matrix.map(Math.abs)) < 100]).toEqual([[x, z, -y], true]);
});
