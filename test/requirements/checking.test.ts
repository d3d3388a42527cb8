import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { DEFAULT_FILE_LIMITS } from "../../src/base/FileError.js";
import { bufferSource } from "../../src/read/step/source.js";
import { ModelChecker, openForChecking } from "../../src/requirements/checking/ModelChecker.js";
import { readIds } from "../../src/requirements/ids/readIds.js";
import { xsdPatternTest } from "../../src/requirements/ids/xsdPattern.js";
import {
  attribute,
  classification,
  entity,
  idsFile,
  material,
  partOf,
  property,
  specification,
} from "../support/ids.js";
import { Ifc, pathOf, sample, text } from "../support/ifc.js";

const parsed = (ids) => readIds(Buffer.from(ids), DEFAULT_FILE_LIMITS);

async function verdictOf(file, applicability, requirements) {
  const { specifications } = await parsed(idsFile(specification(applicability, requirements)));
  const opened = await openForChecking(bufferSource(Buffer.from(String(file))), DEFAULT_FILE_LIMITS, specifications);
  const { applicable, failures } = new ModelChecker(opened).check(specifications[0]);
  return { applicable, reasons: failures.flatMap(({ reasons }) => reasons) };
}

function pumpFile() {
  const ifc = new Ifc();
  ifc.project(ifc.unit("LENGTHUNIT", "METRE", "MILLI"), ifc.unit("ELECTRICVOLTAGEUNIT", "VOLT"));
  const [pump, type] = [
    ifc.entity("IfcPump", "P1", { Tag: "''" }),
    ifc.entity("IfcPumpType", "T", { PredefinedType: ".CIRCULATOR." }),
  ];
  const [skid, room] = [ifc.entity("IfcElementAssembly", "Skid"), ifc.entity("IfcSpace", "101")];
  const range = (name, LowerBoundValue, UpperBoundValue?) =>
    ifc.add("IfcPropertyBoundedValue", { Name: text(name), LowerBoundValue, UpperBoundValue });
  ifc.type(type, pump);
  ifc.contain(room, ifc.aggregate(skid, pump));
  ifc.aggregate(ifc.entity("IfcBuildingStorey", "L1"), room);
  ifc.define(pump, "Own", {
    Width: "IFCLENGTHMEASURE(250.)",
    Stages: "IFCINTEGER(3)",
    Serviced: "IFCDATE('2026-03-01')",
    Voltage: range("Voltage", "IFCELECTRICVOLTAGEMEASURE(380.)", "IFCELECTRICVOLTAGEMEASURE(415.)"),
    Open: range("Open", "IFCREAL(3.)"),
  });
  const broader = ifc.add("IfcClassificationReference", {
    Identification: "'HV'",
    ReferencedSource: ifc.add("IfcClassification", { Name: "'Codes'" }),
  });
  ifc.add("IfcRelAssociatesClassification", {
    RelatedObjects: [type],
    RelatingClassification: ifc.add("IfcClassificationReference", {
      Identification: "'PMP'",
      ReferencedSource: broader,
    }),
  });
  const iron = ifc.add("IfcMaterial", { Name: "'Cast iron'", Category: "'Metal'" });
  ifc.add("IfcRelAssociatesMaterial", { RelatedObjects: [type], RelatingMaterial: iron });
  ifc.add("IfcMaterialProperties", {
    Name: "'Lab'",
    Material: iron,
    Properties: [ifc.add("IfcPropertySingleValue", { Name: "'Grade'", NominalValue: "IFCLABEL('A')" })],
  });
  ifc.add("IfcColourRgb", { Name: "'Red'" });
  return ifc;
}

it.each([
  [entity("IFCPUMP", "CIRCULATOR"), null],
  [entity("IFCFLOWMOVINGDEVICE"), "It must be an IFCFLOWMOVINGDEVICE; found an IFCPUMP."],
  [attribute("Name", { pattern: ["X.*", "P\\d"] }), null],
  [attribute("Description", "x", 'cardinality="optional"'), null],
  [
    attribute("Tag", undefined, 'instructions="See the label."'),
    "Tag must have a value; found an empty text. See the label.",
  ],
  [attribute("Name", undefined, 'cardinality="prohibited"'), 'Name must not have a value; found "P1".'],
  [property("Own", "Width", "0.25"), null],
  [
    property("Own", "Width", { minInclusive: 0.3 }, 'dataType="IFCLENGTHMEASURE"'),
    "Own.Width must be at least 0.3 m, as an IFCLENGTHMEASURE; found 250 mm, which is 0.25 m.",
  ],
  [
    property("Own", "Width", { fractionDigits: 1 }),
    "Own.Width must be of at most 1 decimals; found 250 mm, which is 0.25 m.",
  ],
  [property("Own", "Stages", "3.0"), 'Own.Stages must be "3.0"; found 3.'],
  [
    property("Own", "Stages", undefined, 'dataType="IFCREAL"'),
    "Own.Stages must have a value, as an IFCREAL; found an IFCINTEGER.",
  ],
  [property("Own", "Serviced", { minInclusive: "2026-01-01" }), null],
  [property("Own", "Voltage", "400"), null],
  [property("Own", "Voltage", { maxInclusive: 400 }), "Own.Voltage must be at most 400; found 380 to 415 V."],
  [property("Own", "Open", { minExclusive: 2 }), null],
  [
    property("Own", "Open", { minExclusive: 2, maxInclusive: 5 }),
    "Own.Open must be above 2 and at most 5; found at least 3.",
  ],
  [property("Own", "Height"), "Own.Height must have a value; found no such property."],
  [property("Other", "Height"), "Other.Height must have a value; found no such set."],
  [classification("Codes", "HV"), null],
  [classification("Uniclass"), 'It must have a code in Uniclass; found "PMP in Codes".'],
  [material("Metal"), null],
  [material("Steel"), 'It must have a material that is "Steel"; found "Cast iron", "Metal".'],
  [partOf("IFCBUILDINGSTOREY"), null],
  [partOf("IFCSPACE", "IFCRELCONTAINEDINSPATIALSTRUCTURE"), null],
  [partOf("IFCSPACE", "IFCRELAGGREGATES"), "It must be a part of an IFCSPACE; found an IFCELEMENTASSEMBLY."],
])("a pump against %s", async (requirement, reason) =>
  expect(await verdictOf(pumpFile(), entity("IFCPUMP"), requirement)).toEqual({
    applicable: 1,
    reasons: reason ? [reason] : [],
  }),
);

it.each([
  [entity("IFCCOLOURRGB"), 1],
  [property("Lab", "Grade", "A"), 1],
  [attribute("Name", { enumeration: ["Red", "P1", "Cast iron"] }), 3],
  [material(), 2],
  [entity("IFCPUMP", { enumeration: ["CIRCULATOR", "USERDEFINED"] }), 1],
  [entity("IFCPUMP", "USERDEFINED"), 0],
])("%s applies to %i", async (facet, count) => expect((await verdictOf(pumpFile(), facet)).applicable).toBe(count));

it("an IFC2X3 pump goes by its type's class", async () =>
  expect((await verdictOf(sample("electrical"), entity("IFCPUMP"))).applicable).toBe(1));

describe("patterns", () => {
  it.each([
    ["[a-z-[aeiou]]+", "xyz", "xaz"],
    ["\\d{3}", "١٢٣", "1234"],
    ["a$b", "a$b", "ab"],
    ["^EI\\s?\\d+$", "EI 30", "REI 30"],
    ["\\p{IsBasicLatin}+", "Tuer", "Tür"],
    ["[\\w-]+", "Süd_1-a", "Süd 1"],
    ["\\i\\c*", "a-1", "1a"],
    ["[^\\d]\\.", "a.", "1."],
  ])("%s takes %s and not %s", (pattern, yes, no) =>
    expect([yes, no].map(xsdPatternTest(pattern))).toEqual([true, false]),
  );

  it("agree with JavaScript's where the two languages do", () => {
    const atom = fc.constantFrom("a", "b", ".", "[ab]", "[^a]", "[a-c]", "(a|bc)", "\\.", "\\d");
    const pattern = fc.array(fc.tuple(atom, fc.constantFrom("", "*", "+", "?", "{2}", "{1,2}")), { maxLength: 4 });
    fc.assert(
      fc.property(pattern, fc.string({ unit: fc.constantFrom(..."abc.1"), maxLength: 4 }), (parts, value) => {
        const source = parts.flat().join("");
        expect(xsdPatternTest(source)(value)).toBe(new RegExp(`^(?:${source})$`).test(value));
      }),
      { numRuns: 1000 },
    );
  });

  it("come to an end on what makes others backtrack", () =>
    expect(xsdPatternTest("(a+)+b")("a".repeat(5000))).toBe(false));
});

describe("an IDS file", () => {
  const sound = specification(entity("IFCPUMP"), attribute("Name"));
  it.each([
    [sound.replace(' ifcVersion="IFC2X3"', ""), "<specification> needs the attribute ifcVersion."],
    [sound.replace("IFC2X3", "IFC5"), 'has ifcVersion="IFC5"'],
    [sound.replaceAll("attribute", "atribute"), 'cannot stand in <requirements>. Did you mean "attribute"?'],
    [specification(attribute("Name") + entity("IFCPUMP")), "<entity> must come before <attribute>."],
    [specification("<entity><name>IFCPUMP</name></entity>"), "where only elements may stand"],
    [
      specification(entity("IFCPUMP"), attribute("Name", undefined, 'cardinality="maybe"')),
      "expected one of: required, optional, prohibited",
    ],
    [specification(entity({ pattern: "(a" })), "which cannot be used"],
    [specification(entity({ pattern: "((a{99}){99}){99}" })), "which cannot be used"],
    [specification(attribute("Name", { minInclusive: "1,5" })), "needs a number such as 1.5"],
    [specification("<entity>"), "not well-formed"],
  ])("is refused with the line: %s", async (broken, message) =>
    expect(parsed(idsFile(sound, broken))).rejects.toMatchObject({
      code: "INVALID_IDS",
      line: 5,
      message: expect.stringContaining(message),
    }),
  );

  it("warns of what matches nothing", async () =>
    expect((await parsed(idsFile(specification(entity("IfcPump"), attribute("Nmae"))))).warnings).toEqual([
      'Line 4: "S" names the class "IfcPump", which matches only in capitals.',
      'Line 4: "S" names the attribute "Nmae", which no class has.',
    ]));

  it("is read or refused, however it is damaged", () => {
    const pieces = readFileSync(pathOf("examples/riverside/handover.ids"), "utf8").split(/(?=[<" ])/);
    const place = fc.nat(pieces.length - 1);
    return fc.assert(
      fc.asyncProperty(place, place, async (to, from) => {
        await parsed(pieces.with(to, pieces[from]).join("")).then(
          ({ specifications }) => expect(specifications.length).toBeGreaterThan(0),
          (error) => expect(error).toMatchObject({ code: "INVALID_IDS", line: expect.any(Number) }),
        );
      }),
      { numRuns: 400 },
    );
  });
});
