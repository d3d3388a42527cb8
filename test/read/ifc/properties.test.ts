import { describe, expect, it } from "vitest";
import { displayText } from "../../../src/model/displayText.js";
import { siValueOf } from "../../../src/model/property.js";
import { SCHEMA_VERSIONS } from "../../../src/standard/tables.js";
import { Ifc, read } from "../../support/ifc.js";

const listed = (entity) =>
  entity.sets.flatMap(({ properties }) =>
    properties.map(({ set, fact, origin }) => `${set}.${fact.name}=${fact.value} ${origin}`),
  );

describe.each(SCHEMA_VERSIONS)("in %s", (schema) => {
  it("an occurrence overrides one property of its type and inherits the rest", async () => {
    const file = new Ifc(schema);
    const wall = file.define(file.entity("IfcWall", "W"), "S", { A: "IFCINTEGER(2)", C: null });
    file.type(
      file.entity("IfcWallType", "T", {
        HasPropertySets: [file.set("S", { A: "IFCINTEGER(1)", B: "IFCINTEGER(1)", C: "IFCINTEGER(1)" })],
      }),
      wall,
    );
    expect(listed((await read(file)).named("W"))).toEqual(["S.A=2 OWN", "S.B=1 TYPE", "S.C=null OWN"]);
  });

  it("two sets of one name lose nothing, and the later value comes first", async () => {
    const file = new Ifc(schema);
    const wall = file.define(file.entity("IfcWall", "W"), "S", {
      A: "IFCINTEGER(1)",
      B: "IFCINTEGER(1)",
      C: "IFCINTEGER(1)",
    });
    file.define(wall, "S", { A: "IFCINTEGER(2)", C: "IFCINTEGER(1)" });
    expect(listed((await read(file)).named("W"))).toEqual(["S.A=2 OWN", "S.A=1 OWN", "S.B=1 OWN", "S.C=1 OWN"]);
  });

  it("every kind of property keeps its shape, and unknown, false and null stay apart", async () => {
    const file = new Ifc(schema);
    file.project(file.unit("LENGTHUNIT", "METRE", "MILLI"));
    const mm = (value) => `IFCLENGTHMEASURE(${value}.)`;
    file.define(file.entity("IfcWall", "W"), "S", {
      Unknown: "IFCLOGICAL(.U.)",
      False: "IFCBOOLEAN(.F.)",
      Null: null,
      Long: mm(1250),
      E: file.add("IfcPropertyEnumeratedValue", { Name: "'E'", EnumerationValues: ["IFCLABEL('a')", "IFCLABEL('b')"] }),
      L: file.add("IfcPropertyListValue", { Name: "'L'", ListValues: [mm(1), mm(2)] }),
      B: file.add("IfcPropertyBoundedValue", { Name: "'B'", LowerBoundValue: mm(1), UpperBoundValue: mm(2) }),
      T: file.add("IfcPropertyTableValue", { Name: "'T'", DefiningValues: ["IFCINTEGER(1)"], DefinedValues: [mm(5)] }),
      R: file.add("IfcPropertyReferenceValue", {
        Name: "'R'",
        PropertyReference: file.add("IfcMaterial", { Name: "'Steel'" }),
      }),
      C: file.add("IfcComplexProperty", {
        Name: "'C'",
        HasProperties: [file.add("IfcPropertySingleValue", { Name: "'In'", NominalValue: mm(3) })],
      }),
    });
    const { properties } = (await read(file)).named("W").sets[0];
    expect(properties.map(({ fact }) => [fact.name, fact.kind, siValueOf(fact), displayText(fact)])).toEqual([
      ["B", "BOUNDED", { lower: 0.001, upper: 0.002, setPoint: null }, "1 to 2 mm"],
      ["C", "COMPLEX", null, "In: 3 mm"],
      ["E", "ENUMERATED", ["a", "b"], "a, b"],
      ["False", "SINGLE", false, "false"],
      ["L", "LIST", [0.001, 0.002], "1, 2 mm"],
      ["Long", "SINGLE", 1.25, "1,250 mm"],
      ["Null", "SINGLE", null, null],
      ["R", "REFERENCE", "Steel", "Steel"],
      ["T", "TABLE", { defining: [1], defined: [0.005] }, "1: 5 mm"],
      ["Unknown", "SINGLE", "UNKNOWN", "UNKNOWN"],
    ]);
  });

  it("a predefined set goes by its class", async () => {
    const file = new Ifc(schema);
    file.project(file.unit("LENGTHUNIT", "METRE", "MILLI"));
    file.add("IfcRelDefinesByProperties", {
      RelatedObjects: [file.entity("IfcDoor", "D")],
      RelatingPropertyDefinition: file.add("IfcDoorLiningProperties", { LiningDepth: "120." }),
    });
    expect((await read(file)).fact("D", "LiningDepth", "IfcDoorLiningProperties")).toMatchObject({
      value: 120,
      siValue: 0.12,
    });
  });

  it("a material has its properties", async () => {
    const file = new Ifc(schema);
    const [Material, value] = [file.add("IfcMaterial", { Name: "'Gas'" }), "IFCHEATINGVALUEMEASURE(50.)"];
    if (schema === "IFC2X3") file.add("IfcFuelProperties", { Material, LowerHeatingValue: "50." });
    else
      file.add("IfcMaterialProperties", {
        Material,
        Name: "'Pset_MaterialFuel'",
        Properties: [file.add("IfcPropertySingleValue", { Name: "'LowerHeatingValue'", NominalValue: value })],
      });
    expect((await read(file)).library.materials[0].sets[0].properties[0].fact).toMatchObject({
      name: "LowerHeatingValue",
      value: 50,
      unit: { siSymbol: "J/kg" },
    });
  });
});

it.each([(sets) => sets, (sets) => `IFCPROPERTYSETDEFINITIONSET((${sets}))`])(
  "one relationship may carry a list of sets",
  async (spell) => {
    const file = new Ifc();
    file.add("IfcRelDefinesByProperties", {
      RelatedObjects: [file.entity("IfcWall", "W")],
      RelatingPropertyDefinition: spell(["S", "T"].map((name) => file.set(name, { A: "IFCINTEGER(1)" }))),
    });
    expect(listed((await read(file)).named("W"))).toEqual(["S.A=1 OWN", "T.A=1 OWN"]);
  },
);

it("a complex property that holds itself is cut, with a finding", async () => {
  const file = new Ifc();
  const complex = file.add("IfcComplexProperty", { Name: "'C'", HasProperties: ["#1"] });
  file.define(file.entity("IfcWall", "W"), "S", { C: complex });
  const model = await read(file);
  expect([model.fact("W", "C").members, model.found("CYCLE").length]).toEqual([[], 1]);
});

describe("units", () => {
  async function measured(value, makeUnits) {
    const file = new Ifc();
    file.unit("LENGTHUNIT", "METRE", "KILO");
    file.add("IfcUnitAssignment", { Units: ["#1"] });
    file.project(...[makeUnits(file)].flat());
    file.define(file.entity("IfcWall", "W"), "S", { P: value, Q: value });
    const model = await read(file);
    return [
      siValueOf(model.fact("W", "P")),
      model.fact("W", "P").unit?.symbol,
      ...model.findings.examples.map(({ code }) => code),
    ];
  }
  const converted = (file, type, name, factor, base, offset?) =>
    file.add(offset ? "IfcConversionBasedUnitWithOffset" : "IfcConversionBasedUnit", {
      UnitType: `.${type}.`,
      Name: `'${name}'`,
      ...(offset && { ConversionOffset: offset }),
      ConversionFactor: file.add("IfcMeasureWithUnit", {
        ValueComponent: `IFCREAL(${factor})`,
        UnitComponent: file.unit(type, base),
      }),
    });
  const derived = (file, type, ...parts) =>
    file.add("IfcDerivedUnit", {
      UnitType: `.${type}.`,
      Elements: parts.map(([Unit, Exponent]) => file.add("IfcDerivedUnitElement", { Unit, Exponent })),
    });
  const TEMPERATURE = "THERMODYNAMICTEMPERATUREUNIT";
  const degrees = "IFCTHERMODYNAMICTEMPERATUREMEASURE(68.)";

  it.each([
    [
      "the project's, not the first in the file",
      "IFCLENGTHMEASURE(5.)",
      (f) => f.unit("LENGTHUNIT", "METRE", "MILLI"),
      [0.005, "mm"],
    ],
    ["a cubed prefix", "IFCVOLUMEMEASURE(2.)", (f) => f.unit("VOLUMEUNIT", "CUBIC_METRE", "DECI"), [0.002, "L"]],
    ["a squared prefix", "IFCAREAMEASURE(2.)", (f) => f.unit("AREAUNIT", "SQUARE_METRE", "CENTI"), [0.0002, "cm²"]],
    ["grams", "IFCMASSMEASURE(500.)", (f) => f.unit("MASSUNIT", "GRAM"), [0.5, "g"]],
    ["feet", "IFCLENGTHMEASURE(10.)", (f) => converted(f, "LENGTHUNIT", "FOOT", 0.3048, "METRE"), [3.048, "ft"]],
    [
      "the factor, not the name",
      "IFCLENGTHMEASURE(10.)",
      (f) => converted(f, "LENGTHUNIT", "FOOT", 0.5, "METRE"),
      [5, "FOOT"],
    ],
    [
      "litres a second",
      "IFCVOLUMETRICFLOWRATEMEASURE(50.)",
      (f) =>
        derived(
          f,
          "VOLUMETRICFLOWRATEUNIT",
          [f.unit("LENGTHUNIT", "METRE", "DECI"), 3],
          [f.unit("TIMEUNIT", "SECOND"), -1],
        ),
      [0.05, "L/s"],
    ],
    ["Celsius", degrees, (f) => f.unit(TEMPERATURE, "DEGREE_CELSIUS"), [341.15, "°C"]],
    [
      "no offset in a derived unit",
      "IFCTHERMALEXPANSIONCOEFFICIENTMEASURE(2.)",
      (f) => derived(f, "THERMALEXPANSIONCOEFFICIENTUNIT", [f.unit(TEMPERATURE, "DEGREE_CELSIUS"), -1]),
      [2, "1/°C"],
    ],
    [
      "Fahrenheit",
      degrees,
      (f) => converted(f, TEMPERATURE, "Fahrenheit", 5 / 9, "KELVIN", "-459.67"),
      [expect.closeTo(293.15, 9), "°F"],
    ],
    [
      "Fahrenheit upside down",
      degrees,
      (f) => converted(f, TEMPERATURE, "Fahrenheit", 1.8, "KELVIN", "-459.67"),
      [expect.closeTo(293.15, 9), "°F", "MALFORMED_RECORD"],
    ],
    ["SI, with one finding, where there is none", "IFCPOWERMEASURE(5.)", () => [], [5, "W", "MISSING_UNIT"]],
    ["none for a ratio", "IFCPOSITIVERATIOMEASURE(0.5)", () => [], [0.5, undefined]],
  ])("takes %s", async (_, value, makeUnits, expected) => expect(await measured(value, makeUnits)).toEqual(expected));
});

describe("time series", () => {
  async function readingsOf(file, series) {
    file.define(file.entity("IfcWall", "W"), "S", {
      P: file.add("IfcPropertyReferenceValue", { Name: "'P'", PropertyReference: series }),
    });
    const [{ times, values }] = (await read(file)).readings;
    return times.map((time, i) => [new Date(time).toISOString().slice(5, 16), ...values[i]]);
  }

  it("step in the project's unit of time from a start with no offset, the first entry too", async () => {
    const file = new Ifc();
    file.project(file.unit("TIMEUNIT", "SECOND", "KILO"));
    const Values = [["IFCREAL(1.)", "IFCLABEL('on')"], ["IFCREAL(2.)"]].map((ListValues) =>
      file.add("IfcTimeSeriesValue", { ListValues }),
    );
    expect(
      await readingsOf(
        file,
        file.add("IfcRegularTimeSeries", { StartTime: "'2026-07-01T00:00:00'", TimeStep: "3.6", Values }),
      ),
    ).toEqual([
      ["07-01T00:00", 1, "on"],
      ["07-01T01:00", 2],
    ]);
  });

  it("have times as entities in IFC2X3", async () => {
    const file = new Ifc("IFC2X3");
    const DateComponent = file.add("IfcCalendarDate", { DayComponent: 1, MonthComponent: 7, YearComponent: 2026 });
    const Zone = file.add("IfcCoordinatedUniversalTimeOffset", { HourOffset: 5, Sense: ".BEHIND." });
    const stamps = [
      file.add("IfcDateAndTime", {
        DateComponent,
        TimeComponent: file.add("IfcLocalTime", { HourComponent: 8, Zone, DaylightSavingOffset: 1 }),
      }),
      DateComponent,
    ];
    const Values = stamps.map((TimeStamp, i) =>
      file.add("IfcIrregularTimeSeriesValue", { TimeStamp, ListValues: [`IFCREAL(${i}.)`] }),
    );
    expect(await readingsOf(file, file.add("IfcIrregularTimeSeries", { Values }))).toEqual([
      ["07-01T00:00", 1],
      ["07-01T12:00", 0],
    ]);
  });
});
