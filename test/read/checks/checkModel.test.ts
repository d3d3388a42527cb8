import { expect, it } from "vitest";
import { EXAMPLES_PER_CODE, Findings } from "../../../src/model/Findings.js";
import { Ifc, read, sample } from "../../support/ifc.js";

const faults = ({ findings }) =>
  findings.examples.filter(({ code }) => !/^NO_|UNIT/.test(code)).map(({ code, entity }) => `${code} ${entity?.name}`);

it("finds each fault of the faulty model, and none in its sound tower", async () => {
  const model = await read(sample("faults"));
  const codesOf = (name) => [
    ...new Set(model.findings.examples.filter(({ entity }) => entity?.name === name).map(({ code }) => code)),
  ];
  expect(["T-GOOD", "T-GOOD-F", "Type fan", "T-BARE", "MH-1", "VC-THIN", "P-LOST"].map(codesOf)).toEqual([
    expect.not.arrayContaining(["MISSING_PORT", "TYPE_NOT_REFLECTED", "UNEXPECTED_PART"]),
    [],
    [],
    ["TYPE_NOT_REFLECTED", "MISSING_PORT"],
    ["SET_NOT_APPLICABLE", "NO_TYPE"],
    ["VALUE_NOT_ALLOWED", "NO_TYPE"],
    ["NO_LOCATION", "NO_TYPE"],
  ]);
  expect(codesOf("T-ODD")).toEqual(
    expect.arrayContaining([
      "WRONG_DATA_TYPE",
      "VALUE_NOT_ALLOWED",
      "MISSING_METHOD_OF_MEASUREMENT",
      "UNEXPECTED_PART",
      "UNEXPECTED_CONSTITUENT",
      "MISSING_PORT",
    ]),
  );
  expect(model.found("WRONG_DATA_TYPE")[0]).toMatchObject({
    line: 61,
    message:
      'IfcCoolingTower "T-ODD": Pset_CoolingTowerTypeCommon.NominalCapacity is "300 kW", an IfcLabel; expected an IfcPowerMeasure.',
  });
});

it("raises nothing on the sound plant but its one open port", async () =>
  expect(faults(await read(sample("hvac")))).toEqual(["OPEN_PORT Condensate"]));

it.each([
  ["IFCLENGTHMEASURE(5.)", []],
  ["IFCLENGTHMEASURE(0.)", ["VALUE_NOT_ALLOWED T"]],
  ["IFCAREAMEASURE(5.)", ["WRONG_DATA_TYPE T"]],
  ["IFCLABEL('5')", ["WRONG_DATA_TYPE T"]],
  [null, []],
])("a positive length written %s on a type gives %j, once", async (value, expected) => {
  const file = new Ifc();
  const set = file.set("Pset_DistributionChamberElementTypeValveChamber", {
    ChamberWidth: value,
    Extra: "IFCLABEL('x')",
  });
  const type = file.entity("IfcDistributionChamberElementType", "T", {
    PredefinedType: ".VALVECHAMBER.",
    HasPropertySets: [set, file.set("Pset_Invented", { A: null })],
  });
  file.type(type, file.entity("IfcDistributionChamberElement", "A"), file.entity("IfcDistributionChamberElement", "B"));
  expect(faults(await read(file))).toEqual(expected);
});

it("finds a reference to the wrong kind of thing", async () => {
  const file = new Ifc();
  const WallMaterial = file.add("IfcPropertyReferenceValue", {
    Name: "'WallMaterial'",
    PropertyReference: file.add("IfcOrganization", { Name: "'Acme'" }),
  });
  file.define(
    file.entity("IfcDistributionChamberElement", "C", { PredefinedType: ".VALVECHAMBER." }),
    "Pset_DistributionChamberElementTypeValveChamber",
    { WallMaterial },
  );
  expect(faults(await read(file))).toEqual(["WRONG_DATA_TYPE C"]);
});

it.each([
  ["IfcCompressor", []],
  ["IfcPump", ["SET_NOT_APPLICABLE H"]],
])("judges a performance set by its subject, an %s", async (ifcClass, expected) => {
  const file = new Ifc();
  const history = file.define(file.entity("IfcPerformanceHistory", "H"), "Pset_CompressorPHistory", {});
  file.add("IfcRelAssignsToControl", { RelatingControl: history, RelatedObjects: [file.entity(ifcClass, "E")] });
  expect(faults(await read(file))).toEqual(expected);
});

it("takes freely named ports of the right direction for a tower's", async () => {
  const file = new Ifc();
  const tower = file.entity("IfcCoolingTower", "T");
  file.port(tower, "SINK");
  file.port(tower, "SOURCE", { SystemType: ".DRAINAGE." });
  expect((await read(file)).found("MISSING_PORT").map(({ message }) => message)).toEqual([
    expect.stringContaining("no SOURCE port"),
  ]);
});

it("counts a million faults exactly, and keeps a bounded number", () => {
  const findings = new Findings();
  for (let line = 0; line < 1e6; line++) findings.add("NO_TYPE", "x", line);
  expect([findings.counts, findings.examples.length]).toEqual([[{ code: "NO_TYPE", count: 1e6 }], EXAMPLES_PER_CODE]);
});
