import { describe, expect, it } from "vitest";
import { Ifc, read, text } from "../../support/ifc.js";

const codes = (model) => model.findings.examples.map(({ code }) => code).filter((code) => !code.startsWith("NO_"));

describe("identity", () => {
  it("keeps and flags a repeated or malformed GlobalId", async () => {
    const file = new Ifc();
    for (const [name, id] of [
      ["A", "0".repeat(22)],
      ["B", "0".repeat(22)],
      ["C", "B".repeat(22)],
      ["D", "x".repeat(45)],
    ])
      file.entity("IfcWall", name, { GlobalId: text(id) });
    const model = await read(file);
    expect(model.findings.examples.map(({ code, entity }) => `${code} ${entity.name}`)).toEqual([
      "DUPLICATE_GLOBAL_ID B",
      "INVALID_GLOBAL_ID C",
      "INVALID_GLOBAL_ID D",
    ]);
    expect(model.named("D").globalId).toHaveLength(45);
  });
});

it.each([
  ["IfcFlowTerminal", "IfcAirTerminalType", "IfcAirTerminal"],
  ["IfcEnergyConversionDevice", "IfcSpaceHeaterType", "IfcSpaceHeater"],
  ["IfcEquipmentElement", "IfcVibrationIsolatorType", "IfcVibrationIsolator"],
  ["IfcBuildingElementProxy", "IfcFanType", "IfcBuildingElementProxy"],
  ["IfcWallStandardCase", "IfcWallType", "IfcWallStandardCase"],
  ["IfcFlowSegment", "IfcFanType", "IfcFlowSegment"],
])("an IFC2X3 %s typed by an %s is an %s", async (writtenClass, type, ifcClass) => {
  const file = new Ifc("IFC2X3");
  file.type(file.entity(type, "T"), file.entity(writtenClass, "E"));
  expect((await read(file)).named("E")).toMatchObject({ writtenClass, ifcClass });
});

it.each([
  [{ PredefinedType: ".CHECK." }, { PredefinedType: ".MIXING." }, "CHECK"],
  [{ PredefinedType: ".NOTDEFINED." }, { PredefinedType: ".MIXING." }, "MIXING"],
  [{ PredefinedType: ".USERDEFINED.", ElementType: "'Foot valve'" }, {}, "Foot valve"],
  [{}, { PredefinedType: ".USERDEFINED.", ObjectType: "'Tap'" }, "Tap"],
  [{}, { PredefinedType: ".NOTDEFINED." }, undefined],
])("the predefined type of %j and %j is %s", async (ofType, own, expected) => {
  const file = new Ifc();
  file.type(file.entity("IfcValveType", "T", ofType), file.entity("IfcValve", "V", own));
  expect((await read(file)).named("V").predefinedType).toBe(expected);
});

describe("places", () => {
  it("reach a part through its whole, and a door through its wall", async () => {
    const file = new Ifc();
    const [storey, room, unit, wall, opening] = [
      "IfcBuildingStorey",
      "IfcSpace",
      "IfcChiller",
      "IfcWall",
      "IfcOpeningElement",
    ].map((name) => file.entity(name, name));
    file.aggregate(storey, room, file.entity("IfcBeam", "beam"));
    file.contain(room, file.aggregate(unit, file.entity("IfcFan", "fan")));
    file.contain(storey, wall);
    file.add("IfcRelVoidsElement", { RelatingBuildingElement: wall, RelatedOpeningElement: opening });
    file.add("IfcRelFillsElement", {
      RelatingOpeningElement: opening,
      RelatedBuildingElement: file.entity("IfcDoor", "door"),
    });
    const model = await read(file);
    expect(
      ["fan", "door", "beam"]
        .map(model.named)
        .map(({ space, storey, parent }) => [space?.name, storey.name, parent?.name]),
    ).toEqual([
      ["IfcSpace", "IfcBuildingStorey", "IfcChiller"],
      [undefined, "IfcBuildingStorey", undefined],
      [undefined, "IfcBuildingStorey", undefined],
    ]);
  });

  it.each([false, true])("lose no subtree to a loop of parts, whatever the order of the records", async (reversed) => {
    const file = new Ifc();
    const [a, b, c] = ["A", "B", "C"].map((name) => file.entity("IfcElementAssembly", name));
    file.aggregate(a, b, c);
    file.aggregate(b, a);
    file.contain(file.entity("IfcBuildingStorey", "S"), b);
    if (reversed) file.records.reverse();
    const model = await read(file);
    expect([..."ABC"].map(model.named).map(({ parent, storey }) => `${parent?.name} ${storey.name}`)).toEqual([
      "B S",
      "undefined S",
      "A S",
    ]);
    expect(codes(model)).toEqual(["CYCLE"]);
  });

  it("take a chain of 50,000 parts", async () => {
    const file = new Ifc();
    const parts = Array.from({ length: 50_000 }, (_, i) => file.entity("IfcBeam", `B${i}`));
    for (let i = 1; i < parts.length; i++) file.aggregate(parts[i - 1], parts[i]);
    file.contain(file.entity("IfcBuildingStorey", "S"), parts[0]);
    expect((await read(file)).named("B49999").storey.name).toBe("S");
  });
});

describe("flow links", () => {
  const linksOf = ({ flowLinks }) =>
    flowLinks.map(({ from, to, direction, medium }) => `${from.name} ${to.name} ${direction} ${medium}`);
  const pumps = (file, count = 2) => [..."ABC"].slice(0, count).map((name) => file.entity("IfcFlowMovingDevice", name));

  it.each([
    ["SINK", "SOURCE", "B A DIRECTED", []],
    ["SOURCE", "SINK", "A B DIRECTED", []],
    ["NOTDEFINED", "SOURCE", "B A DIRECTED", []],
    ["SOURCEANDSINK", "SINK", "A B DIRECTED", []],
    ["SOURCEANDSINK", undefined, "A B UNDIRECTED", []],
    ["SINK", "SINK", "A B CONFLICTING", ["CONFLICTING_FLOW"]],
  ])("from %s to %s are %s, whichever port is named first", async (first, second, expected, findings) => {
    for (const order of [(ports) => ports, (ports) => ports.toReversed()]) {
      const file = new Ifc();
      const [a, b] = pumps(file);
      file.join(...order([file.port(a, first), file.port(b, second)]));
      const model = await read(file);
      expect([linksOf(model), codes(model)]).toEqual([[`${expected} null`], findings]);
    }
  });

  it.each(["IFC2X3", "IFC4", "IFC4X3"])("take ports attached either way in %s", async (schema) => {
    const file = new Ifc(schema);
    const [[a, b], inlet] = [pumps(file), file.port(null, "SINK")];
    file.add("IfcRelConnectsPortToElement", { RelatingPort: inlet, RelatedElement: b });
    file.join(file.port(a, "SOURCE"), inlet);
    expect(linksOf(await read(file))).toEqual(["A B DIRECTED null"]);
  });

  it("are none from an element to itself, to a port with no owner, or from a type's port", async () => {
    const file = new Ifc();
    const [a, b] = pumps(file);
    file.flow(a, a);
    file.join(file.port(b, "SOURCE"), file.port(null, "SINK"));
    file.port(file.entity("IfcPumpType", "T"), "SOURCE");
    const model = await read(file);
    expect([linksOf(model), codes(model)]).toEqual([[], ["CYCLE", "OPEN_PORT"]]);
  });

  it("see no conflict between an assembly's port and its own part's", async () => {
    const file = new Ifc();
    const [a, b] = pumps(file);
    file.join(file.port(file.aggregate(a, b), "SINK"), file.port(b, "SINK"));
    const model = await read(file);
    expect([model.flowLinks.length, codes(model)]).toEqual([1, []]);
  });

  it("take the medium from a port, else from a system that the ports or the elements share", async () => {
    const file = new Ifc();
    const [a, b, c] = pumps(file, 3);
    file.join(file.port(a, "SOURCE"), file.port(b, "SINK", { SystemType: ".GAS." }));
    const ports = [file.port(b, "SOURCE"), file.port(c, "SINK")];
    file.join(...ports);
    file.flow(c, a);
    file.group(file.entity("IfcSystem", "Mechanical Zuluft 1", { ObjectType: "'Zuluft'" }), ...ports);
    file.group(file.entity("IfcDistributionSystem", "Heating", { PredefinedType: ".HEATING." }), a, b, c);
    expect(linksOf(await read(file)).sort()).toEqual([
      "A B DIRECTED GAS",
      "B C DIRECTED Zuluft",
      "C A DIRECTED HEATING",
    ]);
  });
});
