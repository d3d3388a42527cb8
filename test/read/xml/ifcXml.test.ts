import { buffer } from "node:stream/consumers";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { DEFAULT_FILE_LIMITS, FileError } from "../../../src/base/FileError.js";
import { zipOf } from "../../../src/export/zip.js";
import { bufferSource } from "../../../src/read/step/source.js";
import { StepText } from "../../../src/read/xml/StepText.js";
import { Ifc, read, sample } from "../../support/ifc.js";
import { ifcXmlOf } from "../../support/ifcXml.js";
import { useServer } from "../../support/server.js";

/** The records start on line 3. */
const xmlFile = (records) =>
  `<?xml version="1.0" encoding="UTF-8"?>\n<ifcXML xmlns="http://www.buildingsmart-tech.org/ifcXML/IFC4/Add2" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">\n${records}\n</ifcXML>\n`;
const stepOf = async (records) =>
  String(await buffer(new StepText(bufferSource(Buffer.from(xmlFile(records))), DEFAULT_FILE_LIMITS)))
    .split("\n")
    .slice(7, -3);
const refusalOf = (file) =>
  read(file).then(
    () => "It was read.",
    (error) => error,
  );

/** All that a model says, with each link as a GlobalId. */
const meaningOf = ({ entities, flowLinks, readings, handover }) =>
  JSON.stringify(
    {
      entities: entities.map(({ line, instance, ownSets, authorship, ...rest }) => ({ ...rest, ordinal: undefined })),
      flowLinks,
      readings,
      handover,
    },
    (_, value) => (value?.ordinal === undefined ? value : value.globalId),
  );

describe("ifcXML says what its STEP twin says", () => {
  const twins = ["hvac", "architecture", "electrical"].flatMap((name) => [
    [name, false],
    ...(name === "electrical" ? [] : [[name, true]]),
  ]);
  it.each(twins)("%s, short form %s", async (name, short) => {
    const [step, xml] = [await read(sample(name)), await read(ifcXmlOf(sample(name), short))];
    expect(JSON.parse(meaningOf(xml))).toEqual(JSON.parse(meaningOf(step)));
    expect(xml.findings.counts).toEqual(step.findings.counts);
  });

  it("keeps any text", () =>
    fc.assert(
      fc.asyncProperty(fc.string({ unit: "grapheme" }), fc.boolean(), async (name, short) => {
        const text = name.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
        const { entities } = await read(
          xmlFile(short ? `<IfcPump Name="${text}"/>` : `<IfcPump><Name>${text}</Name></IfcPump>`),
        );
        expect(entities[0].name).toBe(name);
      }),
    ));

  it("as people save it", async () => {
    const file = xmlFile('<IfcPump Name="Kühlwasser €"/>');
    const windows = Buffer.from(file.replace("€", "\x80"), "latin1");
    const saved = [
      `\ufeff${file}`,
      `\r\n${file.replaceAll("\n", "\r\n")}`,
      windows,
      Buffer.from(`\ufeff${file}`, "utf16le"),
      await buffer(zipOf([["a.ifcXML", [file]]])),
    ];
    for (const each of saved) expect((await read(each)).entities[0].name).toBe("Kühlwasser €");
  });
});

it("reads records nested under attributes and inverse attributes", async () => {
  const { named } = await read(
    xmlFile(`<IfcBuildingStorey Name="L1"><ContainsElements><IfcRelContainedInSpatialStructure><RelatedElements>
      <IfcPump Name="P1"><IsDefinedBy><IfcRelDefinesByProperties id="shared"><RelatingPropertyDefinition><IfcPropertySet Name="Own"><HasProperties>
        <IfcPropertySingleValue Name="Spare"><NominalValue><IfcBoolean-wrapper>true</IfcBoolean-wrapper></NominalValue></IfcPropertySingleValue>
      </HasProperties></IfcPropertySet></RelatingPropertyDefinition></IfcRelDefinesByProperties></IsDefinedBy></IfcPump>
      <IfcElement xsi:type="IfcPump" Name="P2"><IsDefinedBy><IfcRelDefinesByProperties ref="shared" xsi:nil="true"/></IsDefinedBy></IfcElement>
    </RelatedElements></IfcRelContainedInSpatialStructure></ContainsElements></IfcBuildingStorey>`),
  );
  for (const name of ["P1", "P2"])
    expect([named(name).storey.name, named(name).sets[0].properties[0].fact.value]).toEqual(["L1", true]);
});

it.each([
  ['<IfcCartesianPointList3D CoordList="0 0 0 1 2.5 1e3"/>', "IFCCARTESIANPOINTLIST3D(((0.,0.,0.),(1.,2.5,1000.)))"],
  ['<IfcSIUnit UnitType="lengthunit" Name="metre"/>', "IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.)"],
  [
    "<IfcIndexedPolyCurve><Segments><IfcLineIndex-wrapper>1 2</IfcLineIndex-wrapper></Segments></IfcIndexedPolyCurve>",
    "IFCINDEXEDPOLYCURVE($,(IFCLINEINDEX((1,2))),$)",
  ],
  [
    '<IfcIndexedPolygonalFaceWithVoids CoordIndex="1 2 3"><InnerCoordIndices><Seq-IfcPositiveInteger-wrapper>4 5 6</Seq-IfcPositiveInteger-wrapper><Seq-IfcPositiveInteger-wrapper>7 8 9 10</Seq-IfcPositiveInteger-wrapper></InnerCoordIndices></IfcIndexedPolygonalFaceWithVoids>',
    "IFCINDEXEDPOLYGONALFACEWITHVOIDS((1,2,3),((4,5,6),(7,8,9,10)))",
  ],
  [
    '<IfcIndexedPolygonalFaceWithVoids><InnerCoordIndices><IfcPositiveInteger-wrapper pos="0 0">4</IfcPositiveInteger-wrapper><IfcPositiveInteger-wrapper pos="1 0">5</IfcPositiveInteger-wrapper></InnerCoordIndices></IfcIndexedPolygonalFaceWithVoids>',
    "IFCINDEXEDPOLYGONALFACEWITHVOIDS($,((4),(5)))",
  ],
])("writes lists and derived attributes as STEP does: %s", async (xml, step) =>
  expect(await stepOf(xml)).toEqual([`#1=${step};`]),
);

it("points its findings at the lines of the XML", async () => {
  const { findings } = await read(
    xmlFile(
      `<IfcPump id="a" GlobalId="short"\n Colour="red">\n<ObjectPlacement ref="gone"/></IfcPump>\n<IfcRabbit/>\n<IfcBuildingStorey id="a" GlobalId="0000000000000000000001" Elevation="high"/>`,
    ),
  );
  expect(
    findings.examples
      .filter(({ message }) => !message.includes("an asset"))
      .map(({ line, message }) => [line, message])
      .sort(),
  ).toEqual([
    [3, 'IfcPump has no attribute "Colour" in IFC4; it was left out.'],
    [3, expect.stringContaining('has the GlobalId "short"')],
    [3, 'This IfcPump refers to the id "gone", which does not exist.'],
    [6, "IFCRABBIT is no class of IFC4; its records were left out."],
    [7, '"high" is no IfcLengthMeasure; it was read as null.'],
    [7, expect.stringContaining('The id "a" is used again')],
  ]);
});

describe("refuses", () => {
  const withEntity = (definition) =>
    xmlFile('<IfcPump Name="&a;"/>').replace("?>", `?><!DOCTYPE ifcXML [${definition}]>`);
  it.each([
    ["a tag that is not closed", xmlFile("<IfcPump>\n</IfcFan>"), "MALFORMED_XML", 4],
    ["an entity of its own", withEntity('<!ENTITY b "ha"><!ENTITY a "&b;&b;">'), "MALFORMED_XML", 3],
    ["an external entity", withEntity('<!ENTITY a SYSTEM "other.txt">'), "MALFORMED_XML", 3],
    ["deep nesting", xmlFile("<IfcLocalPlacement><PlacementRelTo>".repeat(2000)), "LIMIT_EXCEEDED", 3],
    ["another kind of XML", '<?xml version="1.0"?>\n<gbXML/>', "NOT_IFC", 2],
    ["another schema", xmlFile("<IfcPump/>").replace("IFC4", "IFC5"), "UNSUPPORTED_SCHEMA", 3],
  ])("%s", async (_, file, code, line) => expect(await refusalOf(file)).toMatchObject({ code, line }));

  const whole = ifcXmlOf(sample("architecture"), true).trimEnd();
  it("a file that is cut off anywhere", () =>
    fc.assert(
      fc.asyncProperty(fc.integer({ min: 1, max: whole.length - 1 }), async (length) => {
        expect(await refusalOf(whole.slice(0, length))).toMatchObject({
          code: "TRUNCATED",
          line: whole.slice(0, length).split("\n").length,
        });
      }),
    ));

  it("or reads any damaged file, and never fails in another way", () => {
    const pieces = whole.split(/(?=[<" ])/);
    const place = fc.nat(pieces.length - 1);
    return fc.assert(
      fc.asyncProperty(place, place, async (to, from) => {
        const outcome = await refusalOf(pieces.with(to, pieces[from]).join(""));
        expect(outcome instanceof FileError ? "It was read." : outcome).toBe("It was read.");
      }),
      { numRuns: 400 },
    );
  });
});

describe("in a server", () => {
  const server = useServer();

  it.each([
    ["IFC2X3", false],
    ["IFC4", true],
  ])("%s has its geometry, and its edits in edited.ifc", async (schema, short) => {
    const ifc = new Ifc(schema);
    ifc.project(ifc.unit("LENGTHUNIT", "METRE"));
    ifc.box("IfcFlowMovingDevice", "P1", [1, 2, 0, 2, 4, 1]);
    const site = await server.settledSite({ hvac: ifcXmlOf(ifc, short) });
    expect(await site.element("P1", "box { min max }")).toEqual({ box: { min: [1, 2, 0], max: [2, 4, 1] } });
    await server.edit([site.id("P1"), "asset.serialNumber", "S-1"]);
    const edited = await read(await (await server.send(`/projects/${site.project}/models/hvac/edited.ifc`)).text());
    expect([edited.schema, edited.named("P1").asset.serialNumber, edited.hasShapes]).toEqual([schema, "S-1", true]);
  });

  it("a file that is refused changes nothing", async () => {
    const site = await server.site(["architecture"]);
    expect(await server.put(`${site.project}/architecture`, xmlFile("<IfcPump>"))).toMatchObject({
      status: 422,
      body: { error: { code: "MALFORMED_XML", line: 4 } },
    });
    expect(await site.model("current { number }", "architecture")).toEqual({ current: { number: 1 } });
  });
});
