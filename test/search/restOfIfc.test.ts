import { describe, expect, it } from "vitest";
import { Ifc, read, stepFile, text } from "../support/ifc.js";
import { names, useServer } from "../support/server.js";

const server = useServer();

const csvOf = async (project, columns, selector) =>
  (await (await server.send(`/projects/${project}/elements.csv?${new URLSearchParams({ columns, selector })}`)).text())
    .trim()
    .split("\r\n")
    .slice(1)
    .sort();

async function changesBetween(before, after) {
  const site = await server.settledSite({ hvac: before });
  await server.load(`${site.project}/hvac`, after);
  const { changes } = await site.model("changes { nodes { after { name } fields { path } } }");
  return Object.fromEntries(changes.nodes.map(({ after, fields }) => [after.name, fields.map(({ path }) => path)]));
}

describe("ranges and members", () => {
  function file() {
    const ifc = new Ifc();
    ifc.project(ifc.unit("ELECTRICVOLTAGEUNIT", "VOLT", "KILO"), ifc.unit("LENGTHUNIT", "METRE", "MILLI"));
    const volts = (value) => value && `IFCELECTRICVOLTAGEMEASURE(${value})`;
    for (const [name, lower, upper, setPoint] of [
      ["Set", 0.38, 0.415, 0.4],
      ["Span", 0.22, 0.24],
      ["Open", 0.69],
      ["Swapped", 0.13, 0.11],
    ]) {
      const Voltage = ifc.add("IfcPropertyBoundedValue", {
        Name: "'Voltage'",
        LowerBoundValue: volts(lower),
        UpperBoundValue: volts(upper),
        SetPointValue: volts(setPoint),
      });
      ifc.define(ifc.entity("IfcPump", name), "Own", { Voltage });
    }
    const complex = (name, ...HasProperties) => ifc.add("IfcComplexProperty", { Name: text(name), HasProperties });
    const width = ifc.add("IfcPropertySingleValue", { Name: "'Width'", NominalValue: "IFCLENGTHMEASURE(200.)" });
    ifc.define(ifc.entity("IfcPump", "Plain"), "Own", {
      Voltage: volts(0.23),
      Casing: complex("Casing", complex("Flange", width)),
    });
    return ifc;
  }
  const byVolts = (site, number) => site.find({ properties: [{ name: "Voltage", number: { ...number, unit: "V" } }] });

  it("a range passes by its set point, and with none if any part of it does", async () => {
    const site = await server.settledSite({ hvac: file() });
    // Asked often enough, a range of numbers is answered from memory.
    for (let round = 0; round < 3; round++) {
      expect(await byVolts(site, { eq: 230 + round / 1e9 })).toEqual(["Plain", "Span"]);
      expect(await byVolts(site, { gt: 400 + round })).toEqual(["Open"]);
      expect(await byVolts(site, { gt: 115 + round, lt: 220 })).toEqual(["Swapped"]);
    }
    expect(await byVolts(site, { gt: 235, lt: 225 })).toEqual([]);
    expect(await site.find({ selector: "IfcPump, Own.Voltage!=0.4" })).toEqual(["Open", "Plain", "Span", "Swapped"]);
    await server.edit([site.id("Span"), "Own.Voltage", { lower: 380, upper: 420 }, { unit: "V" }]);
    expect(await byVolts(site, { eq: 400 })).toEqual(["Set", "Span"]);
    expect(await byVolts(site, { eq: 230 })).toEqual(["Plain"]);
    expect(await site.find({ selector: "IfcPump, Own.Voltage.UpperBoundValue>0.41" })).toEqual(["Set", "Span"]);
  });

  it("they convert, add up and export", async () => {
    const site = await server.settledSite({ hvac: file() });
    expect(
      await site.element("Set", 'property(name: "Voltage") { number(unit: "V") si range(unit: "V") { lower upper } }'),
    ).toEqual({
      property: { number: 400, si: 400, range: { lower: 380, upper: 415 } },
    });
    expect(await site.element("Plain", 'property(name: "Casing.Flange.Width") { si }')).toEqual({
      property: { si: 0.2 },
    });
    expect(await site.find({ properties: [{ name: "Casing.Flange.Width", number: { eq: 20, unit: "cm" } }] })).toEqual([
      "Plain",
    ]);
    const { summary } = await server.ask(
      `{ summary(filter: { project: "${site.project}" }, measures: [{ property: { name: "Voltage" } }, { property: { name: "Casing.Flange.Width" } }]) { rows { measures { count sum } } } }`,
    );
    expect(summary.rows[0].measures).toEqual([
      { count: 2, sum: 630 },
      { count: 1, sum: 0.2 },
    ]);
    expect(
      await csvOf(
        site.project,
        "Name,Own.Voltage|V,Own.Casing.properties.Flange.properties.Width",
        "Name=/Set|Span|Plain/",
      ),
    ).toEqual(["Plain,230,200", "Set,400,", "Span,220 to 240 V,"]);
  });
});

it("a difference of temperatures has no offset, wherever it is converted", async () => {
  const ifc = new Ifc();
  ifc.project(ifc.unit("THERMODYNAMICTEMPERATUREUNIT", "DEGREE_CELSIUS"));
  const differences = ["CoolingTemperatureDelta", "AccuracyOfFireSensor", "Water Delta T", "Temperaturdifferenz"];
  const temperatures = ["SetPointTemperature", "Delta Controls Zone Temp", "SunriseTemperature"];
  ifc.define(
    ifc.entity("IfcCoil", "C"),
    "Own",
    Object.fromEntries(
      [...differences, ...temperatures].map((name) => [name, "IFCTHERMODYNAMICTEMPERATUREMEASURE(10.)"]),
    ),
  );
  const site = await server.settledSite({ hvac: ifc });
  const { propertySets } = await site.element("C", 'propertySets { properties { name si f: number(unit: "degF") } }');
  for (const { name, si, f } of propertySets[0].properties)
    expect([name, si, f]).toEqual(differences.includes(name) ? [name, 10, 18] : [name, 283.15, 50]);
  const [name] = differences;
  expect(await site.find({ properties: [{ name, number: { eq: 18, unit: "degF" } }] })).toEqual(["C"]);
  await server.edit([site.id("C"), `Own.${name}`, 9, { unit: "degF" }]);
  await server.mutate(
    `readingsAdd(series: [{ subject: "${site.id("C")}", set: "Live", name: "Delta T", unit: "degC", readings: [{ time: "2026-01-01T00:00:00Z", value: 6 }] }])`,
  );
  const { summary } = await server.ask(
    `{ summary(filter: { project: "${site.project}" }, measures: [{ property: { name: "${name}" }, unit: "degC" }, { latest: { name: "Delta T" }, unit: "K" }]) { rows { measures { sum } } } }`,
  );
  expect(summary.rows[0].measures).toEqual([{ sum: 5 }, { sum: 6 }]);
});

describe("other versions' names", () => {
  it("find a class, and give its function", async () => {
    const [old, next] = [new Ifc("IFC2X3"), new Ifc("IFC4X3")];
    old.entity("IfcElectricDistributionPoint", "Board", {
      DistributionPointFunction: ".USERDEFINED.",
      UserDefinedFunction: "'UPS board'",
    });
    old.entity("IfcElectricDistributionPoint", "Panel", { DistributionPointFunction: ".ALARMPANEL." });
    old.entity("IfcTransportElement", "Lift", { OperationType: ".ELEVATOR." });
    old.entity("IfcDoorStyle", "Style");
    old.type(old.entity("IfcElectricHeaterType", "HeaterType"), old.entity("IfcFlowTerminal", "Heater"));
    next.entity("IfcDistributionBoard", "New board");
    const site = await server.settledSite({ hvac: old, next });
    for (const name of ["IfcElectricDistributionBoard", "IfcDistributionBoard"])
      expect(await site.find({ classes: [name] })).toEqual(["Board", "New board"]);
    expect(
      await site.find({ classes: ["IfcUnitaryControlElement", "IfcSpaceHeater", "IfcDoorType"] }, "entities"),
    ).toEqual(["Heater", "Panel", "Style"]);
    expect(await site.find({ predefinedTypes: ["ELEVATOR", "UPS board"] })).toEqual(["Board", "Lift"]);
    await server.edit([site.id("Lift"), "predefined_type", "ESCALATOR"]);
    const edited = await read(await (await server.send(`/projects/${site.project}/models/hvac/edited.ifc`)).text());
    expect(edited.named("Lift").attributes.OperationType).toBe("ESCALATOR");
  });

  it("a release candidate is read with its own layout", async () => {
    const records = [
      "#1=IFCFACILITYPART('0000000000000000000001',$,'Part',$,$,$,$,$,.ELEMENT.,IFCROADPARTTYPEENUM(.ROADSEGMENT.),.LONGITUDINAL.);",
      "#2=IFCALIGNMENT('0000000000000000000002',$,'Line',$,$,$,$,$,.USERDEFINED.);",
      "#3=IFCPAVEMENT('0000000000000000000003',$,'Old',$,$,$,$,$,.T.);",
      "#4=IFCPAVEMENT('0000000000000000000004',$,'New',$,$,$,$,$,.RIGID.);",
      "#5=IFCPLANT('0000000000000000000005',$,'Oak',$,$,$,$,$,$);",
    ];
    const { named, found } = await read(stepFile(records.join("\n"), "IFC4X3_RC1"));
    expect(named("Part")).toMatchObject({
      ifcClass: "IfcRoadPart",
      predefinedType: "ROADSEGMENT",
      attributes: { UsageType: "LONGITUDINAL" },
    });
    expect([
      named("Line").predefinedType,
      named("Old").attributes,
      named("New").predefinedType,
      named("Oak").kind,
    ]).toEqual(["USERDEFINED", { Flexible: true }, "RIGID", "Element"]);
    expect([...found("MALFORMED_RECORD"), ...found("UNKNOWN_CLASS")]).toEqual([]);
  });
});

describe("relationships with no field", () => {
  function file(valve = "V1", zoned = "Riser") {
    const ifc = new Ifc();
    const made = Object.fromEntries(
      Object.entries({
        L1: "IfcBuildingStorey",
        L2: "IfcBuildingStorey",
        Room: "IfcSpace",
        Zone: "IfcSpatialZone",
        Riser: "IfcPipeSegment",
        V1: "IfcValve",
        V2: "IfcValve",
        Motor: "IfcActuator",
        Tiles: "IfcCovering",
      }).map(([name, className]) => [name, ifc.entity(className, name)]),
    );
    ifc.aggregate(made.L1, made.Room, made.Zone);
    ifc.contain(made.L1, made.Riser, made.V2);
    ifc.contain(made.Room, made.V1);
    ifc.add("IfcRelReferencedInSpatialStructure", { RelatingStructure: made.L2, RelatedElements: [made.Riser] });
    ifc.add("IfcRelReferencedInSpatialStructure", {
      RelatingStructure: made.Zone,
      RelatedElements: [made[zoned], made.Room],
    });
    ifc.add("IfcRelFlowControlElements", { RelatingFlowElement: made[valve], RelatedControlElements: [made.Motor] });
    ifc.add("IfcRelCoversSpaces", { RelatingSpace: made.Room, RelatedCoverings: [made.Tiles] });
    return ifc;
  }

  it("say where things are", async () => {
    const site = await server.settledSite({ hvac: file() });
    const inPlace = (name, list?) => site.find({ location: { name: { eq: name } } }, list);
    expect([await inPlace("L2"), await inPlace("Room"), await inPlace("Zone", "locations")]).toEqual([
      ["Riser"],
      ["Motor", "Tiles", "V1"],
      ["Room"],
    ]);
    expect(names((await site.entity("Zone", "Location", "elements { nodes { name } }")).elements)).toEqual([
      "Motor",
      "Riser",
      "Tiles",
      "V1",
    ]);
    expect(await site.element("Riser", "storey { name }")).toEqual({ storey: { name: "L1" } });
  });

  it("show in a diff", async () =>
    expect(await changesBetween(file(), file("V2", "V2"))).toEqual({
      Motor: ["container", "host", "controls"],
      Riser: ["referencedIn"],
      V2: ["referencedIn"],
    }));
});

describe("references", () => {
  it("IFC2X3 has its codes' titles and trees, and its documents' names", async () => {
    const ifc = new Ifc("IFC2X3");
    const RelatedObjects = [ifc.entity("IfcFlowMovingDevice", "P")];
    const ItemOf = ifc.add("IfcClassification", { Name: "'Codes'" });
    const facets = ["HV", "PMP"].map((code) =>
      ifc.add("IfcClassificationNotationFacet", { NotationValue: text(code) }),
    );
    const [broad, narrow] = ["Heating", "Pumps"].map((title, i) =>
      ifc.add("IfcClassificationItem", { Notation: facets[i], ItemOf, Title: text(title) }),
    );
    ifc.add("IfcClassificationItemRelationship", { RelatingItem: broad, RelatedItems: [narrow] });
    ifc.add("IfcRelAssociatesClassification", {
      RelatedObjects,
      RelatingClassification: ifc.add("IfcClassificationNotation", { NotationFacets: [facets[1]] }),
    });
    const reference = ifc.add("IfcDocumentReference", { Location: "'om.pdf'" });
    ifc.add("IfcDocumentInformation", { DocumentId: "'OM-1'", Name: "'Manual'", DocumentReferences: [reference] });
    ifc.add("IfcRelAssociatesDocument", { RelatedObjects, RelatingDocument: reference });
    const site = await server.settledSite({ hvac: ifc });
    expect(
      await site.element(
        "P",
        "classifications { system code name broader { code name } } documents { identification name location }",
      ),
    ).toEqual({
      classifications: [{ system: "Codes", code: "PMP", name: "Pumps", broader: [{ code: "HV", name: "Heating" }] }],
      documents: [{ identification: "OM-1", name: "Manual", location: "om.pdf" }],
    });
    expect(await site.find({ classification: { eq: "HV" } })).toEqual(["P"]);
  });

  it("a window's panels stay apart, in whatever order they are written", async () => {
    function file(panels) {
      const ifc = new Ifc();
      const HasPropertySets = Object.entries(panels).map(([side, kind]) =>
        ifc.add("IfcWindowPanelProperties", { PanelPosition: `.${side}.`, OperationType: `.${kind}.` }),
      );
      ifc.entity("IfcWindowType", "W", { HasPropertySets });
      return ifc;
    }
    const first = file({ RIGHT: "TOPHUNG", LEFT: "FIXEDCASEMENT" });
    const site = await server.settledSite({ hvac: first });
    expect(
      (
        await site.entity(
          "W",
          "ElementType",
          'propertySets { qualifier properties(names: ["OperationType"]) { value } }',
        )
      ).propertySets,
    ).toEqual([
      { qualifier: "LEFT", properties: [{ value: "FIXEDCASEMENT" }] },
      { qualifier: "RIGHT", properties: [{ value: "TOPHUNG" }] },
    ]);
    for (const kind of ["TOPHUNG", "FIXEDCASEMENT"])
      expect(await site.find({ selector: `IfcWindowPanelProperties.OperationType=${kind}` }, "elementTypes")).toEqual([
        "W",
      ]);
    expect(await changesBetween(first, file({ LEFT: "FIXEDCASEMENT", RIGHT: "TOPHUNG" }))).toEqual({});
    expect(await changesBetween(first, file({ LEFT: "TOPHUNG", RIGHT: "FIXEDCASEMENT" }))).toEqual({
      W: ["IfcWindowPanelProperties[LEFT].OperationType", "IfcWindowPanelProperties[RIGHT].OperationType"],
    });
  });
});

it("selectors take IfcOpenShell's keys, or refuse them by name", async () => {
  const ifc = new Ifc();
  const [room, wall, opening] = [
    ifc.entity("IfcSpace", "101"),
    ifc.entity("IfcWall", "W", { PredefinedType: ".NOTDEFINED." }),
    ifc.entity("IfcOpeningElement", "O"),
  ];
  const pump = ifc.define(ifc.entity("IfcPump", "P"), "styles", { Spare: "IFCBOOLEAN(.T.)" });
  ifc.contain(room, wall, pump);
  ifc.group(ifc.entity("IfcZone", "Z"), room);
  ifc.group(ifc.entity("IfcSystem", "S"), pump);
  ifc.type(ifc.entity("IfcPumpType", "Used"), pump);
  ifc.entity("IfcPumpType", "Unused");
  ifc.add("IfcRelVoidsElement", { RelatingBuildingElement: wall, RelatedOpeningElement: opening });
  const site = await server.settledSite({ hvac: ifc });
  const expected = {
    'IfcPumpType, query:"types.count"=0': ["Unused"],
    'IfcPumpType, query:"occurrences.0.Name"!=P': ["Unused"],
    'query:"space.zone.Name"=Z, ! IfcSpace': ["O", "P", "W"],
    'query:"parent.Name"=101': ["P", "W"],
    'query:"parent.Name"=W': ["O"],
    'query:"group.Name"=S': ["P"],
    "parent=P": [],
    "parent=W": ["O", "W"],
    "styles.Spare=true": ["P"],
    "styles.Spare=1": ["P"],
    'query:"\\"styles\\".Spare"=True': ["P"],
    "PredefinedType=NOTDEFINED": ["W"],
  };
  for (const [selector, found] of Object.entries(expected))
    expect([selector, await site.find({ selector }, "entities")]).toEqual([selector, found]);
  await server.edit([site.id("101"), "Name", "102"]);
  expect(await site.find({ selector: 'query:"parent.Name"=101' })).toEqual([]);
  for (const [path, key] of [
    ["styles.Name", "styles"],
    ["mat.item.Name", "item"],
    ["type.profiles.count", "profiles"],
    ["Representation", "Representation"],
    ["ContainedInStructure.Name", "ContainedInStructure"],
  ])
    await expect(site.find({ selector: `query:"${path}"=x` })).rejects.toThrow(`because of ${key}`);
});
