import { describe, expect, it } from "vitest";
import { buildingFile, house } from "../support/house.js";
import { text } from "../support/ifc.js";
import { useServer } from "../support/server.js";

const server = useServer();
const label = (value) => `IFCLABEL(${text(value)})`;

/** A file with ways to draw along x, at 1 m above the ground. */
function draft(key = "mep") {
  const { file } = buildingFile(key, { Ground: 0 });
  return Object.assign(file, {
    run: (ifcClass, name, x0, x1, { y = 1, half = 0.02, ...attributes } = {}) =>
      file.box(ifcClass, name, [x0, y - half, 1 - half, x1, y + half, 1 + half], attributes),
    portAt: (owner, direction, x, y = 1) => file.port(owner, direction, { ObjectPlacement: file.placement([x, y, 1]) }),
    link: (from, to, attributes = {}, [out, into] = ["SOURCE", "SINK"]) =>
      file.join(file.port(from, out, attributes), file.port(to, into, attributes)),
    chain(elements, attributes?, directions?) {
      for (const [index, to] of elements.slice(1).entries()) this.link(elements[index], to, attributes, directions);
    },
    all: (classes) => Object.entries(classes).map(([name, ifcClass]) => file.entity(ifcClass, name)),
  });
}

async function projectOf(...files) {
  const site = await server.site([]);
  const { project } = site;
  const id = (name, model = "m0") => site.id(name, model);
  async function load(file, model) {
    await server.load(`${project}/${model}`, file);
    await server.settled(project);
  }
  for (const [index, file] of files.entries()) await load(file, `m${index}`);
  const element = (name, fields) => site.element(name, fields, "m0");
  const names = (list) => (list?.nodes ?? list)?.map((each) => (each.element ?? each).name).sort() ?? null;
  return {
    project,
    id,
    load,
    element,
    /** `a > b` is stated to be directed, `a ~ b` worked out, and `a - b` neither. */
    async links() {
      const { elements } = await server.ask(
        `{ elements(filter: { project: "${project}" }, first: 100) { nodes { links { basis direction directionInferred from { name } to { name } } } } }`,
      );
      const lines = elements.nodes.flatMap(({ links }) =>
        links.map(({ basis, direction, directionInferred, from, to }) => {
          const sign = direction === "DIRECTED" ? ">" : directionInferred ? "~" : "-";
          const ends = [from.name, to.name];
          return `${(sign === "-" ? ends.sort() : ends).join(` ${sign} `)} ${basis}`;
        }),
      );
      const all = [...new Set(lines)].sort();
      const text = `MATCH (a)-[:ALSO_FLOWS_TO {project: $project, direction: 'DIRECTED'}]->(b)
        WHERE NOT EXISTS { (a)-[:FLOWS_TO {direction: 'DIRECTED'}]->(b) } RETURN DISTINCT a.name + ' ~ ' + b.name AS pair`;
      const inGraph = (await server.database.read({ text }, { project })).map(({ pair }) => pair).sort();
      const inferred = all.filter((line) => line.includes(" ~ ")).map((line) => line.replace(/ \w+$/, ""));
      expect(inGraph, "the graph shows each inferred direction").toEqual(inferred.sort());
      return all;
    },
    async trace(name, direction, options = "") {
      const { trace } = await element(
        name,
        `trace(direction: ${direction}, options: { ${options} }) { steps { nodes { certain element { name } } } }`,
      );
      return trace.steps.nodes.map(({ certain, element }) => element.name + (certain ? "" : "?"));
    },
    async isolate(name, options = "") {
      const { isolation } = await element(
        name,
        `isolation(options: { ${options} }) { complete steps { action circuits element { name } } sources { name }
          affected { nodes { name } } affectedLocations { nodes { name } } doubts { code message entities { nodes { name } } } }`,
      );
      expect(isolation.complete).toBe(isolation.doubts.length === 0);
      expect(isolation.doubts.map(({ message }) => message).join()).not.toMatch(/\bclos(e|ing)/i);
      return {
        steps: isolation.steps.map((step) => [step.action, step.element.name, ...step.circuits].join(" ")).sort(),
        sources: names(isolation.sources),
        affected: names(isolation.affected),
        locations: names(isolation.affectedLocations),
        doubts: Object.fromEntries(isolation.doubts.map(({ code, entities }) => [code, names(entities)])),
      };
    },
  };
}

describe("ports", () => {
  function pipes(file, name, y, [gap = 0, direction = "SINK"] = []) {
    file.portAt(file.run("IfcPipeSegment", `${name}1`, 1, 2, { y }), "SOURCE", 2, y);
    file.portAt(file.run("IfcPipeSegment", `${name}2`, 2 + gap, 3, { y }), direction, 2 + gap, y);
  }

  it("are joined where each is the other's only candidate, and offered where that is likely", async () => {
    const file = draft();
    pipes(file, "met", 1);
    pipes(file, "near", 2, [0.0025]);
    pipes(file, "gap", 3, [0.04]);
    pipes(file, "outlets", 4, [0, "SOURCE"]);
    pipes(file, "rivals", 5);
    file.portAt(file.run("IfcPipeSegment", "rivals3", 2, 4, { y: 5 }), "SINK", 2, 5);
    for (const [name, direction, y] of [
      ["A", "SOURCE", 6],
      ["B", "SINK", 7],
    ]) {
      file.portAt(file.run("IfcPipeSegment", `astray${name}`, 1, 2, { y }), direction, 9, 9);
      file.port(file.entity("IfcPump", `origin${name}`), direction, { ObjectPlacement: file.placement() });
    }
    const { project, links, id } = await projectOf(file);
    expect(await links()).toEqual(["met1 > met2 GEOMETRY", "near1 > near2 GEOMETRY"]);

    async function offers() {
      const { model } = await server.ask(
        `{ model(id: "${project}/m0") { current { findings(codes: [OPEN_PORT]) { nodes { message likelyLinks { gap from { name } to { name } } } } } } }`,
      );
      const { nodes } = model.current.findings;
      const all = nodes.flatMap(({ likelyLinks }) =>
        likelyLinks.map(({ from, to, gap }) => `${[from.name, to.name].sort()} ${gap}`),
      );
      return { likely: [...new Set(all)].sort(), messages: nodes.map(({ message }) => message).join("\n") };
    }
    const { likely, messages } = await offers();
    expect(likely).toEqual(
      expect.arrayContaining(["gap1,gap2 0.04", "outlets1,outlets2 0", "rivals1,rivals2 0", "rivals1,rivals3 0"]),
    );
    expect(messages).toContain('It may be meant to lead to IfcPipeSegment "gap2" (40 mm away).');
    expect(messages).toContain('It is taken to lead to IfcPipeSegment "met2".');

    await server.mutate(`flowLinkAdd(from: "${id("rivals1")}", to: "${id("rivals3")}")`);
    await server.mutate(`flowLinkRemove(from: "${id("gap2")}", to: "${id("gap1")}")`);
    expect((await offers()).likely).toEqual(["outlets1,outlets2 0"]);
  });

  it("join two models, and keep a person's word through imports", async () => {
    const [plant, riser] = [draft("plant"), draft("riser")];
    const pump = plant.run("IfcPump", "Pump", 1, 2);
    plant.portAt(pump, "SOURCE", 2);
    plant.portAt(pump, "SINK", 1);
    riser.portAt(riser.run("IfcPipeSegment", "Out", 2, 3), "SINK", 2);
    riser.portAt(riser.run("IfcPipeSegment", "In", 0.2, 1), "SOURCE", 1);
    const { project, links, id, load, trace, element, isolate } = await projectOf(plant, riser);
    expect(await links()).toEqual(["In > Pump GEOMETRY", "Pump > Out GEOMETRY"]);
    expect(await trace("Pump", "CONNECTED")).toEqual(expect.arrayContaining(["In?", "Out?"]));
    expect(await trace("Pump", "CONNECTED", "crossUncertain: false")).toEqual([]);
    expect(await trace("Pump", "DOWNSTREAM", "inferred: false")).toEqual([]);
    expect((await isolate("Pump")).doubts.INFERRED).toEqual(["In", "Out", "Pump"]);

    const remove = `flowLinkRemove(from: "${id("Pump")}", to: "${id("In", "m1")}")`;
    await server.mutate(`flowLinkAdd(from: "${id("Pump")}", to: "${id("Out", "m1")}")`);
    expect(await server.mutate(remove, "removed")).toMatchObject({ removed: true });
    expect(await server.mutate(remove, "removed")).toMatchObject({ removed: false });
    riser.entity("IfcSensor", "New");
    await load(riser, "m1");
    expect(await links()).toEqual(["Pump > Out USER"]);
    expect(await trace("Pump", "DOWNSTREAM")).toEqual(["Out"]);
    expect((await isolate("Pump")).doubts).not.toHaveProperty("INFERRED");
    expect((await element("Pump", "links { carrier fromPort { flowDirection } }")).links).toEqual([
      { carrier: "PIPE", fromPort: { flowDirection: "SOURCE" } },
    ]);

    await server.mutate(`flowLinkAdd(from: "${id("In", "m1")}", to: "${id("Pump")}")`);
    await server.mutate(`flowLinkRemove(from: "${id("Pump")}", to: "${id("Out", "m1")}")`);
    await server.settled(project);
    expect(await links()).toEqual(["In > Pump USER"]);
  });
});

describe("bodies", () => {
  function heating(key?, prefix = "") {
    const file = draft(key);
    const run = (ifcClass, name, ...rest) => file.run(ifcClass, prefix + name, ...rest);
    run("IfcBoiler", "Boiler", 0.5, 1, { half: 0.3 });
    run("IfcPipeSegment", "P1", 1, 2);
    run("IfcValve", "Valve", 1.9, 2.1, { half: 0.05 });
    run("IfcPipeSegment", "P2", 2, 3);
    run("IfcSpaceHeater", "Radiator", 3.001, 3.5, { half: 0.3 });
    return file;
  }
  const HEATING = ["Boiler ~ P1", "P1 ~ Valve", "P2 ~ Radiator", "Valve ~ P2"].map((link) => `${link} GEOMETRY`);

  it("that touch are joined, in the graph too, and an isolation names the room that goes cold", async () => {
    const file = heating();
    file.box("IfcPipeSegment", "Crossing", [2.48, 0, 0.99, 2.52, 2, 1.03]);
    file.run("IfcOutlet", "Outlet1", 1, 1.1, { y: 5 });
    file.run("IfcOutlet", "Outlet2", 1.1, 1.2, { y: 5 });
    file.run("IfcCableCarrierSegment", "Tray", 1, 3, { y: 6 });
    file.run("IfcLightFixture", "Light", 3, 4, { y: 6 });
    file.run("IfcDuctSegment", "Duct", 1, 2, { y: 7 });
    file.run("IfcPipeSegment", "Pipe", 2, 3, { y: 7 });
    for (const [name, x] of [
      ["Vorlauf", 1],
      ["Rücklauf", 2],
    ])
      file.define(file.run("IfcPipeSegment", name, x, x + 1, { y: 8 }), "Mechanical", { "System Type": label(name) });
    const { project, links, isolate } = await projectOf(file, house());
    expect(await links()).toEqual(HEATING);
    expect(await isolate("P1")).toMatchObject({
      steps: ["SHUT Valve"],
      affected: ["P2", "Radiator"],
      locations: expect.arrayContaining(["Office"]),
      doubts: { SOURCE_ENCLOSED: ["Boiler"], INFERRED: expect.arrayContaining(["Valve"]) },
    });
    const edges = await server.database.read(
      { text: "MATCH ()-[edge:LINKED_TO {project: $project}]->() RETURN edge.basis AS basis, count(*) AS count" },
      { project },
    );
    expect(edges).toEqual([{ basis: "GEOMETRY", count: 4 }]);
  });

  it("of two copies of one model stay apart", async () => {
    const { links } = await projectOf(heating("a"), heating("b", "b"));
    expect(await links()).toEqual([...HEATING, ...HEATING.map((link) => `b${link.replace("~ ", "~ b")}`)].sort());
  });

  it("put a valve with no ports into a stated line, which stays stated", async () => {
    const file = draft();
    const [first, second] = [file.run("IfcPipeSegment", "P1", 1, 2), file.run("IfcPipeSegment", "P2", 2, 3)];
    file.run("IfcValve", "Valve", 1.9, 2.1, { half: 0.021 });
    file.chain([file.entity("IfcBoiler", "Boiler"), first, second, file.entity("IfcSpaceHeater", "Radiator")]);
    const { isolate, trace } = await projectOf(file);
    expect(await isolate("Boiler")).toMatchObject({ steps: ["SHUT Valve"], affected: ["P2", "Radiator"] });
    expect(await trace("P1", "DOWNSTREAM")).toEqual(["Valve?", "P2", "Radiator"]);
    expect(await trace("P1", "DOWNSTREAM", "inferred: false")).toEqual(["P2", "Radiator"]);
    expect((await isolate("Boiler", "inferred: false")).steps).toEqual([]);
  });
});

it("leads from a board to its loads, by properties and by systems, one circuit at a time", async () => {
  const file = draft();
  file.define(file.entity("IfcElectricDistributionBoard", "Board"), "Electrical", { "Panel Name": label("DB 1") });
  for (const [name, circuit, panel = "db 1"] of [
    ["A1", "1"],
    ["A2", "1"],
    ["B1", "2"],
    ["Lost", "1", "DB 9"],
  ])
    file.define(file.entity("IfcOutlet", name), "Loads", { Panel: label(panel), "Circuit Number": label(circuit) });
  const [sub, breaker, light, fan] = file.all({
    Sub: "IfcElectricDistributionBoard",
    F1: "IfcProtectiveDevice",
    Light: "IfcLightFixture",
    Fan: "IfcFan",
  });
  file.define(sub, "Electrical", { "Supply From": label("DB 1") });
  file.group(file.entity("IfcDistributionCircuit", "7"), sub, breaker, light);
  file.group(file.entity("IfcSystem", "8"), sub, fan);
  const { links, isolate, element } = await projectOf(file);
  expect(await links()).toEqual(
    ["Board > A1", "Board > A2", "Board > B1", "Board > Sub", "F1 > Light", "Sub > F1", "Sub > Fan"].map(
      (link) => `${link} PROPERTIES`,
    ),
  );
  expect((await element("A1", "links { circuit carrier inFile }")).links).toEqual([
    { circuit: "1", carrier: "CABLE", inFile: false },
  ]);
  expect(await isolate("A1")).toMatchObject({ steps: ["SWITCH_OFF Board 1"], affected: ["A2"], sources: ["Board"] });
  expect(await isolate("Light")).toMatchObject({ steps: ["SWITCH_OFF F1"], affected: [] });
});

it("follows each way in which the standard joins elements", async () => {
  const file = draft();
  const [a, valve, b, c, d, e, inner] = file.all({
    A: "IfcPump",
    V: "IfcValve",
    B: "IfcPipeSegment",
    C: "IfcPipeSegment",
    D: "IfcPipeSegment",
    E: "IfcPipeSegment",
    Inner: "IfcPump",
  });
  file.add("IfcRelConnectsPorts", {
    RelatingPort: file.port(a, "SOURCE"),
    RelatedPort: file.port(b, "SINK"),
    RealizingElement: valve,
  });
  file.add("IfcRelConnectsElements", { RelatingElement: b, RelatedElement: c });
  file.add("IfcRelConnectsElements", { RelatingElement: b, RelatedElement: file.entity("IfcWall", "Wall") });
  file.add("IfcRelConnectsPortToElement", { RelatingPort: file.port(c, "SOURCEANDSINK"), RelatedElement: d });
  const junction = file.port(null, "SOURCEANDSINK");
  file.join(file.port(d, "SOURCE"), junction);
  file.join(junction, file.port(e, "SINK"));
  file.flow(e, inner);
  file.aggregate(file.entity("IfcElementAssembly", "Skid"), inner);
  file.aggregate(a, file.entity("IfcElectricMotor", "Motor"));
  const { trace, isolate } = await projectOf(file);
  expect(await trace("A", "CONNECTED")).toEqual(["V", "B", "C", "D", "E", "Inner"]);
  expect(await trace("A", "DOWNSTREAM", "inferred: false")).toEqual(["B"]);
  expect(await trace("Skid", "UPSTREAM", "maxDepth: 2")).toEqual(["E", "D"]);
  expect((await isolate("Skid")).steps).toEqual(["SHUT V"]);
  expect(await isolate("Motor")).toMatchObject({ steps: ["SHUT V"], doubts: { NOT_CONNECTED: ["Motor"] } });
});

describe("loss of service", () => {
  const medium = (name) => ({ SystemType: `.${name}.` });

  it("is judged for each carrier and medium, and passes through a heat exchanger", async () => {
    const file = draft();
    const [boiler, v1, pump, v2, exchanger, v3, tap, mains, v4, board, breaker] = file.all({
      Boiler: "IfcBoiler",
      V1: "IfcValve",
      Pump: "IfcPump",
      V2: "IfcValve",
      Exchanger: "IfcHeatExchanger",
      V3: "IfcValve",
      Tap: "IfcSanitaryTerminal",
      Mains: "IfcTank",
      V4: "IfcValve",
      Board: "IfcElectricDistributionBoard",
      Breaker: "IfcProtectiveDevice",
    });
    file.chain([boiler, v1, pump, v2, exchanger, boiler], medium("HEATING"));
    file.chain([exchanger, v3, tap], medium("DOMESTICHOTWATER"));
    file.chain([mains, v4, tap], medium("DOMESTICCOLDWATER"));
    file.chain([board, breaker, pump]);
    const { project, isolate } = await projectOf(file);
    expect(await isolate("Pump")).toMatchObject({
      steps: ["SHUT V1", "SHUT V2", "SWITCH_OFF Breaker"],
      affected: ["Exchanger", "Tap", "V3"],
    });
    expect((await isolate("Pump")).doubts).toEqual({});
    expect((await isolate("Mains")).affected).toEqual(["Tap"]);
    expect(await isolate("Board")).toMatchObject({ affected: ["Exchanger", "Pump", "Tap", "V1", "V2", "V3"] });
    expect((await server.ask(`{ project(id: "${project}") { media } }`)).project.media).toEqual([
      "DOMESTICCOLDWATER",
      "DOMESTICHOTWATER",
      "HEATING",
    ]);
  });

  it.each([
    ["stated", ["SOURCE", "SINK"]],
    ["unknown", ["SOURCEANDSINK", "SOURCEANDSINK"]],
  ])("takes in a radiator whose return is shut, with directions %s", async (_, directions) => {
    const file = draft();
    const loop = file.all({
      Wärmepumpe: "IfcBuildingElementProxy",
      Radiator: "IfcSpaceHeater",
      Pipe: "IfcPipeSegment",
      V1: "IfcValve",
      Pump: "IfcPump",
      V2: "IfcValve",
    });
    file.chain([...loop, loop[0]], {}, directions);
    const { sources, affected } = await (await projectOf(file)).isolate("Pump");
    expect(sources).toEqual(["Wärmepumpe"]);
    expect(affected).toContain("Radiator");
  });

  it("runs against the flow in an extract", async () => {
    const file = draft();
    file.chain(
      file.all({ Grille: "IfcAirTerminal", D1: "IfcDamper", Fan: "IfcFan", D2: "IfcDamper", Duct: "IfcDuctSegment" }),
    );
    expect((await (await projectOf(file)).isolate("Fan")).affected).toContain("Grille");
  });

  it("finds a medium by the standard's name, from properties too, and doubts what it cannot know", async () => {
    const file = draft();
    const [pump, hot, cold, lone, valve, end] = file.all({
      Pump: "IfcPump",
      Hot: "IfcPipeSegment",
      Cold: "IfcPipeSegment",
      Lone: "IfcPipeSegment",
      Valve: "IfcValve",
      End: "IfcPipeSegment",
    });
    for (const [pipe, name] of [
      [hot, "Hydronic Supply"],
      [cold, "Domestic Cold Water"],
    ])
      file.flow(pump, file.define(pipe, "Mechanical", { "System Classification": label(name) }));
    file.chain([lone, valve, end], {}, [null, null]);
    const { trace, isolate } = await projectOf(file);
    expect(await trace("Pump", "DOWNSTREAM", 'media: ["heating"]')).toEqual(["Hot"]);
    expect(await trace("Pump", "DOWNSTREAM", 'media: ["heating"], inferred: false')).toHaveLength(2);
    expect(await isolate("Lone")).toMatchObject({
      affected: null,
      doubts: { NO_SOURCE: ["Lone"], LOOSE_ENDS: ["Lone"] },
    });
  });
});
