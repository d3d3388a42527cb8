import { beforeAll, describe, expect, it } from "vitest";
import { Ifc, text } from "../support/ifc.js";
import { names, useServer } from "../support/server.js";

const server = useServer();
const ROOMS = "locations { totalCount }";
const CONSUMERS = "losses(filter: { consumer: true }) { nodes { element { name } } }";
const lost = ({ losses }) => losses.nodes.map(({ element }) => element.name).sort();
const codes = ({ doubts }) => doubts.map(({ code }) => code);
const stepsOf = ({ steps }) => names(steps.map(({ element }) => element));

describe("the sample", () => {
  let site;
  const ids = (some) =>
    JSON.stringify(some.map((name) => site.id(name, /^(DB|CB)/.test(name) ? "electrical" : "hvac")));
  const ask = async (field, of, fields, options = "") =>
    (await server.ask(`{ it: ${field}(of: ${ids(of)}, options: { ${options} }) { ${fields} } }`)).it;
  const room = async (name) =>
    (await server.ask(`{ locations(filter: { project: "${site.project}", search: "${name}" }) { nodes { id } } }`))
      .locations.nodes[0].id;
  beforeAll(async () => {
    site = await server.riverside();
  });

  it("a board that trips stops its pump, which warms 14 rooms, and the standby's valve would cool them", async () => {
    const outage = await ask(
      "outage",
      ["DB-M"],
      `${ROOMS} chain { nodes { element { name } media because { name } consumersCutOff } }
       remedies { element { name } restores(filter: { consumer: true }) { totalCount } } complete`,
    );
    expect(outage).toEqual({
      locations: { totalCount: 14 },
      chain: { nodes: [{ element: { name: "P-CHW" }, media: ["ELECTRICAL"], because: null, consumersCutOff: 14 }] },
      remedies: [{ element: { name: "V-P2-OUT" }, restores: { totalCount: 14 } }],
      complete: true,
    });
    expect(await ask("outage", ["DB-M"], ROOMS, `on: ${ids(["V-P2-OUT"])}`)).toEqual({ locations: { totalCount: 0 } });
  });

  it("an isolation of one medium lists all its losses, and says that it is not a full one", async () => {
    const isolation = await ask(
      "isolation",
      ["P-CHW"],
      `steps { element { name } } outage { ${ROOMS} } doubts { code }`,
      'media: ["ELECTRICAL"]',
    );
    expect([stepsOf(isolation), isolation.outage.locations.totalCount]).toEqual([["CB-1"], 14]);
    expect(codes(isolation)).toEqual(["SERVICE_LEFT_OUT"]);
  });

  it("work on both pumps cuts everybody off, though either alone leaves the other", async () => {
    const roomsFor = async (of) =>
      (await ask("isolation", of, `outage { ${ROOMS} }`, `on: ${ids(["V-P2-OUT"])}`)).outage.locations.totalCount;
    expect(await Promise.all([["P-CHW"], ["P-CHW-2"], ["P-CHW", "P-CHW-2"]].map(roomsFor))).toEqual([0, 0, 14]);
  });

  it("steps list a valve that is shut already, and work on a breaker shuts no water valve", async () => {
    const stepsFor = async (name) => stepsOf(await ask("isolation", [name], "steps { element { name } }"));
    expect(await stepsFor("P-CHW-2")).toEqual(["CB-6", "V-P2-IN", "V-P2-OUT"]);
    expect(await stepsFor("CB-1")).toEqual(["CB-5"]);
  });

  it("a room tells what serves it, and complaints lead to their causes", async () => {
    const [cafe, reception, office] = await Promise.all(["Café", "Reception", "101"].map(room));
    const { entity } = await server.ask(
      `{ entity(id: "${cafe}") { ... on Location { servedBy { medium elements { name } } } } }`,
    );
    expect(entity.servedBy.map(({ medium, elements }) => [medium, elements.map(({ name }) => name)])).toEqual([
      ["CHILLEDWATER", ["P-CHW", "P-CHW-2", "CH-1", "CH-2"]],
      ["ELECTRICAL", ["DB-L1", "DB-1"]],
      ["VENTILATION", ["AHU-1"]],
    ]);
    const { outageCauses } = await server.ask(`{
      outageCauses(of: ["${cafe}", "${reception}"], working: ["${office}"], options: { media: ["CHILLEDWATER"] },
        filter: { classes: ["IfcValve", "IfcFilter", "IfcPump"] }) { nodes { name } } }`);
    expect(names(outageCauses)).toEqual(["ST-1", "V-ST1-IN", "V-ST1-OUT"]);
  });

  it("what is marked as off is found, changes the answers, and has a past", async () => {
    const dependants = async () => (await site.element("P-CHW", "dependants")).dependants;
    expect([await site.find({ off: true }), await dependants()]).toEqual([["V-P2-OUT"], 14]);
    const before = new Date().toISOString();
    await server.edit([site.id("V-P2-OUT"), "off", false], [site.id("CT-2"), "off", true]);
    expect([await site.find({ selector: "off=TRUE" }), await dependants()]).toEqual([["CT-2"], 0]);
    const past = await server.send(`/graphql?asOf=${before}`, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify({ query: `{ element(id: "${site.id("P-CHW")}") { dependants } }` }),
    });
    expect((await past.json()).data.element.dependants).toBe(14);
    const now = await server.ask(
      `{ commits(project: "${site.project}", filter: { kinds: [EDIT] }, newestFirst: true) { nodes { id } } }`,
    );
    await server.mutate(`commitUndo(id: "${now.commits.nodes[0].id}")`);
    expect(await site.find({ off: true })).toEqual(["V-P2-OUT"]);
  });

  it("refuses what it cannot mean", async () => {
    const refusal = (args) => server.refusal(`{ outage(${args}) { complete } }`);
    const pump = ids(["P-CHW"]);
    expect(await refusal("of: []")).toContain("at least one");
    expect(await refusal(`of: ["${await room("Café")}"]`)).toContain("`of`");
    expect(await refusal(`of: ${pump}, options: { on: ${pump}, off: ${pump} }`)).toContain("both");
    const { userErrors } = await server.tryEdits([[site.id("P-CHW"), "off", "perhaps"]]);
    expect(userErrors).toHaveLength(1);
  });
});

describe("a main", () => {
  /** Boiler → A → B → C → boiler as a ring, with a valve between each two and a radiator at each. */
  function ring(change) {
    const file = new Ifc();
    const boiler = file.entity("IfcBoiler", "Boiler");
    const [a, b, c] = ["A", "B", "C"].map((name) => file.entity("IfcPipeFitting", name));
    const join = (from, to) => file.join(file.port(from, "SOURCEANDSINK"), file.port(to, "SOURCEANDSINK"));
    const valves = [boiler, a, b, c].map((from, at) => {
      const valve = file.entity("IfcValve", `V${at}`);
      join(from, valve);
      join(valve, [a, b, c, boiler][at]);
      return valve;
    });
    for (const [at, tee] of [a, b, c].entries()) file.flow(tee, file.entity("IfcSanitaryTerminal", `Tap ${at}`));
    change(file, valves, b);
    return server.settledSite({ hvac: file });
  }
  const outageOf = async (site, name) =>
    (
      await server.ask(
        `{ outage(of: ["${site.id(name)}"]) { ${CONSUMERS} doubts { code } remedies { element { name } } } }`,
      )
    ).outage;

  it.each([
    ["Pset_ValveTypeIsolating", "IsNormallyOpen", "IFCBOOLEAN(.F.)"],
    ["Mechanical", "Normal Position", `IFCLABEL(${text("Closed")})`],
  ])("is not fed through a valve whose %s.%s says that it is shut", async (set, name, value) => {
    const site = await ring((file, valves) => file.define(valves[2], set, { [name]: value }));
    const outage = await outageOf(site, "A");
    expect([lost(outage), outage.remedies]).toEqual([["Tap 0", "Tap 1"], [{ element: { name: "V2" } }]]);
  });

  it("that leaves the model at an open outlet may serve others", async () => {
    const site = await ring((file, _, tee) => {
      const pipe = file.entity("IfcPipeSegment", "Spur");
      file.flow(tee, pipe);
      file.port(pipe, "SOURCE");
    });
    expect(codes(await outageOf(site, "B"))).toEqual(["OPEN_BEYOND"]);
    expect(codes(await outageOf(site, "A"))).toEqual([]);
  });
});

it("a board fails with its breakers though the neutral goes on, names the lights that are on no circuit, and serves its room", async () => {
  const file = new Ifc();
  const make = (ifcClass, ...all) => all.map((name) => file.entity(ifcClass, name));
  const [[board], [cable], [breaker, panel], [outlet, socket], [room]] = [
    make("IfcElectricDistributionBoard", "Board"),
    make("IfcCableSegment", "Supply"),
    make("IfcProtectiveDevice", "F1", "Panel"),
    make("IfcOutlet", "Z1", "Socket"),
    make("IfcSpace", "Room"),
  ];
  make("IfcLightFixture", "Light");
  make("IfcSpaceHeater", "Radiator");
  const [neutral] = make("IfcCableSegment", "N");
  file.define(neutral, "Pset_CableSegmentTypeConductorSegment", { Function: "IFCLABEL('NEUTRAL')" });
  file.flow(cable, neutral);
  file.flow(neutral, outlet);
  file.aggregate(board, breaker);
  file.contain(room, socket);
  for (const [from, to] of [
    [cable, board],
    [cable, breaker],
    [breaker, outlet],
    [panel, socket],
  ])
    file.flow(from, to);
  const site = await server.settledSite({ hvac: file });
  const { outage } = await server.ask(
    `{ outage(of: ["${site.id("Board")}"]) { ${CONSUMERS} doubts(code: UNLINKED_CONSUMERS) { entities { nodes { name } } } } }`,
  );
  expect([lost(outage), names(outage.doubts[0].entities)]).toEqual([["Z1"], ["Light"]]);
  expect(await site.element("Board", "dependants")).toEqual({ dependants: 1 });
  expect(await site.entity("Room", "Location", "servedBy { medium elements { name } }")).toEqual({
    servedBy: [{ medium: "ELECTRICAL", elements: [{ name: "Panel" }] }],
  });
});
