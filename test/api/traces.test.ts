import { beforeAll, expect, it } from "vitest";
import { Ifc } from "../support/ifc.js";
import { names, useServer } from "../support/server.js";

const server = useServer();
let site;
beforeAll(async () => {
  site = await server.site();
});

const depths = ({ nodes }) =>
  nodes.map(({ depth, element, entity }) => `${depth} ${(element ?? entity).name}`).join(", ");
const STEPS = "steps { nodes { depth element { name } } }";
async function isolate(name, options = "", model?) {
  const list = "{ nodes { name } }";
  const { isolation } = await site.element(
    name,
    `isolation(options: { ${options} }) { close { name } sources { name } enclosed ${list} affected(filter: { classes: ["IfcCoil"] }) ${list} openPorts ${list} affectedLocations ${list} }`,
    model,
  );
  return Object.fromEntries(
    Object.entries(isolation).map(([field, value]) => [field, value && names(value).join(" ")]),
  );
}

it("goes round a closed loop once, in one medium", async () => {
  const { trace } = await site.element(
    "CT-1",
    `trace(options: { media: ["condenserwater"] }) { ${STEPS} links { totalCount } }`,
  );
  expect(depths(trace.steps)).toBe(
    "1 V-CT1-OUT, 2 TEE-CW2, 3 NRV-1, 4 CH-1, 5 P-CW, 6 TEE-CW1, 7 V-CT1-IN, 7 V-CT2-IN, 8 CT-2, 9 V-CT2-OUT",
  );
  expect(trace.links.totalCount).toBe(12);
});

it("keeps to a system, avoids, stops, and says when it was cut short or met an open port", async () => {
  const { a, b } = await site.element(
    "V-RISER",
    `a: trace(options: { system: "${site.id("Chilled water")}", avoid: ["${site.id("V-101")}"], maxDepth: 3 }) { truncated ${STEPS} }
    b: trace(options: { stopAt: { classes: ["IfcChiller"] } }) { truncated steps { totalCount } openPorts { nodes { name } } locations { nodes { name } } }`,
  );
  expect([a.truncated, depths(a.steps)]).toEqual([true, "1 TEE-L1, 2 V-102, 3 CC-102"]);
  expect([b.truncated, b.steps.totalCount, names(b.openPorts), names(b.locations)]).toEqual([
    false,
    14,
    ["Condensate"],
    ["101", "102", "B01", "Level 1"],
  ]);
});

it("marks what lies beyond an undirected link, or does not cross it", async () => {
  const upstream = async (cross) =>
    (
      await site.element(
        "CT-1",
        `trace(direction: UPSTREAM, options: { media: ["DOMESTICCOLDWATER"], crossUncertain: ${cross} }) { steps { nodes { certain link { direction } } } }`,
      )
    ).trace.steps.nodes;
  expect(await upstream(true)).toEqual([
    { certain: true, link: { direction: "DIRECTED" } },
    { certain: false, link: { direction: "UNDIRECTED" } },
  ]);
  expect(await upstream(false)).toHaveLength(1);
});

it("finds the shortest path, or none", async () => {
  const path = async (from, to) =>
    (
      await server.ask(
        `{ flowPath(from: "${site.id(from)}", to: "${site.id(to)}") { certain elements { name } links { medium } } }`,
      )
    ).flowPath;
  expect(await path("GM-1", "CH-2")).toEqual({
    certain: true,
    elements: [{ name: "GM-1" }, { name: "V-GAS" }, { name: "CH-2" }],
    links: [{ medium: "GAS" }, { medium: "GAS" }],
  });
  expect(await path("CH-2", "GM-1")).toBeNull();
});

it("isolates: what to close, and who loses service", async () => {
  expect(await isolate("P-CHW")).toMatchObject({
    close: "V-CH1-OUT V-CH2-OUT V-RISER",
    enclosed: "P-CHW TEE-S",
    affected: "CC-101 CC-102",
    affectedLocations: "101 102 B01 Level 1",
  });
  expect(await isolate("CC-102")).toMatchObject({ close: "V-102 V-102R", affected: "", openPorts: "Condensate" });
  expect(await isolate("CC-101", `unavailable: ["${site.id("V-101")}"]`)).toMatchObject({
    close: "V-101R V-102 V-RISER",
    affected: "CC-102",
  });
  expect(await isolate("CH-1", 'media: ["CHILLEDWATER"]')).toMatchObject({ sources: "CH-1 CH-2", affected: "" });
  expect((await isolate("CH-1")).enclosed).toContain("NRV-1");
  expect(
    await isolate(
      "CC-101",
      'sources: { classes: ["IfcBoiler"] }, isolators: { classes: ["IfcPump"] }, media: ["CHILLEDWATER"]',
    ),
  ).toMatchObject({ close: "P-CHW", affected: null });
});

it("traverses any mix of relations", async () => {
  const traverse = async (from, args) =>
    depths(
      (await server.ask(`{ traverse(from: "${site.id(from)}", ${args}) { nodes { depth entity { name } } } }`))
        .traverse,
    );
  expect(await traverse("CT-2-F1", "via: [PARENT, CONTAINER]")).toBe("1 CT-2, 2 Roof, 3 Block A, 4 Riverside");
  expect(await traverse("hvac Block A", 'via: [CONTENT, PART], filter: { classes: ["IfcCompressor"] }')).toBe(
    "4 CMP-1, 4 CMP-2",
  );
  expect(await traverse("GM-1", "via: [DOWNSTREAM, GROUP], maxDepth: 1")).toBe("1 Gas, 1 V-GAS");
  expect(await traverse("CT-1", "via: [TYPE, OCCURRENCE]")).toBe("1 Aerocool 1200, 2 CT-2");
});

it("ends on parallel links, a link to itself and a loop of parts", async () => {
  const file = new Ifc();
  const [a, b, c] = [..."ABC"].map((name) => file.entity("IfcPump", name));
  for (const [from, to] of [
    [a, b],
    [a, b],
    [a, a],
    [b, a],
  ])
    file.flow(from, to);
  for (const [whole, part] of [
    [a, b],
    [b, c],
    [c, a],
  ])
    file.aggregate(whole, part);
  await server.load(`${site.project}/knots`, file);
  const found = await site.element(
    "A",
    `links { direction } trace { ${STEPS} } parts(maxDepth: 99) { nodes { name } }`,
    "knots",
  );
  expect([found.links.length, depths(found.trace.steps), names(found.parts)]).toEqual([3, "1 B", ["B", "C"]]);
});

it("refuses ids that name nothing, or the wrong kind of thing", async () => {
  const trace = (options) => `{ element(id: "${site.id("CT-1")}") { trace(options: { ${options} }) { truncated } } }`;
  for (const query of [
    trace('avoid: ["x"]'),
    trace(`system: "${site.id("CT-2")}"`),
    trace("maxDepth: -1"),
    '{ traverse(from: "x", via: [PART]) { totalCount } }',
    `{ flowPath(from: "${site.id("CT-1")}", to: "x") { certain } }`,
  ]) {
    await server.refusal(query);
  }
});
