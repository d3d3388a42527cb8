import { describe, expect, it } from "vitest";
import { DEFAULT_FILE_LIMITS } from "../../../src/base/FileError.js";
import { readModel } from "../../../src/read/ifc/readModel.js";
import { ABSENT, RecordTable, SKIPPED } from "../../../src/read/step/RecordTable.js";
import { guid, Ifc, read, stepFile } from "../../support/ifc.js";

const group = (id, name) => `#${id}=IFCGROUP('${guid(name)}',$,'${name}',$,$);`;
const namesIn = (model) => model.entities.map(({ name }) => name);
const faults = (model) => model.findings.examples.map(({ code, line }) => `${code} ${line}`);

it("takes comments anywhere, in geometry too, and does not nest them", async () => {
  const model = await read(
    stepFile(
      `/* /* ${group(9, "Z")} it's */ #1 /*=*/ = /*;*/ IFCGROUP /*(*/ ( '${guid("A")}' /*,*/ , $,'A',$,$ ) ;\n#2=IFCCARTESIANPOINT((0.,/* '; */0.));${group(3, "B")}`,
    ),
  );
  expect([namesIn(model), faults(model)]).toEqual([["A", "B"], []]);
});

it.each([
  ["1", 1],
  ["1.", 1],
  ["+1.5e3", 1500],
  ["1.E-005", 1e-5],
  [".5", 0.5],
  ["-0.", 0],
  ["12345678901", 12_345_678_901],
])("reads the number %s", async (spelling, value) => {
  const file = new Ifc();
  file.define(file.entity("IfcGroup", "A"), "S", { P: `IFCREAL(${spelling})` });
  expect((await read(file)).fact("A", "P").value).toBe(value);
});

it.each(["nan.", "inf.", "-nan(ind).", "-1.#IND", "1.E999"])("reads %s as null, with a finding", async (spelling) => {
  const file = new Ifc();
  file.define(file.entity("IfcGroup", "A"), "S", { P: `IFCREAL(${spelling})` });
  const model = await read(file);
  expect([model.fact("A", "P").value, faults(model)]).toEqual([null, ["MALFORMED_RECORD 9"]]);
});

it.each([
  ["IFC2X3", "IFC2X3"],
  ["ifc2x3", "IFC2X3"],
  ["IFC2X_FINAL", "IFC2X3"],
  ["IFC2X2_FINAL", "IFC2X3"],
  ["IFC4", "IFC4"],
  ["IFC4_ADD2_TC1", "IFC4"],
  ["IFC4X1", "IFC4X1"],
  ["IFC4X2", "IFC4X2"],
  ["IFC4x3_RC4", "IFC4X3"],
  ["IFC4X3_ADD1", "IFC4X3"],
  ["IFC4X3_ADD2", "IFC4X3"],
])("reads the schema %s as %s, and keeps its spelling", async (schema, version) => {
  expect(await read(stepFile(group(1, "A"), schema))).toMatchObject({ schema, version, entities: [{ name: "A" }] });
});

it.each(["IFC4X4", "IFC5", "IFC20_LONGFORM", "AUTOMOTIVE_DESIGN"])(
  "refuses the schema %s instead of guessing",
  async (schema) => {
    await expect(read(stepFile(group(1, "A"), schema))).rejects.toMatchObject({
      code: "UNSUPPORTED_SCHEMA",
      message: expect.stringContaining(schema),
    });
  },
);

describe("a damaged record costs only itself", () => {
  it.each([
    ["an unclosed string", "#2=IFCGROUP('0000000000000000000002',$,'lost,$,$);"],
    ["an apostrophe that is not doubled", "#2=IFCGROUP('0000000000000000000002',$,'it's',$,$);"],
    ["a missing semicolon", "#2=IFCGROUP('0000000000000000000002',$,'lost',$,$)"],
    ["a missing bracket", "#2=IFCGROUP('0000000000000000000002',$,'lost',$,$;"],
    ["a missing equals sign", "#2 IFCGROUP('0000000000000000000002',$,'lost',$,$);"],
    ["no instance number", "IFCGROUP('0000000000000000000002',$,'lost',$,$);"],
    ["a stray word", "oops"],
    ["several classes at once", "#2=(IFCA()IFCB());"],
  ])("%s", async (_, record) => {
    const model = await read(stepFile([group(1, "A"), record, group(3, "B")].join("\n")));
    expect([namesIn(model), faults(model)]).toEqual([["A", "B"], ["MALFORMED_RECORD 9"]]);
  });

  it("also as the last", async () =>
    expect(namesIn(await read(stepFile(`${group(1, "A")}\n#2=IFCGROUP('lost);`)))).toEqual(["A"]));

  it("also in the header", async () => {
    const model = await read(stepFile(group(1, "A")).replace("'Test'", "'Bob's tool'"));
    expect([namesIn(model), faults(model)]).toEqual([["A"], ["MALFORMED_RECORD 4"]]);
  });
});

it("reads absent attributes and a stray * as null, with a finding", async () => {
  const model = await read(
    stepFile(`#1=IFCWALL('${guid("A")}',$,'A',$,$,$,$,$);\n#2=IFCGROUP('${guid("B")}',*,'B',*,$);`),
  );
  expect([namesIn(model), model.named("B").description, faults(model)]).toEqual([
    ["A", "B"],
    undefined,
    ["MALFORMED_RECORD 8", "MALFORMED_RECORD 9"],
  ]);
});

it("drops only the member that does not exist", async () => {
  const file = new Ifc();
  file.contain(file.entity("IfcBuildingStorey", "S"), "#99", file.entity("IfcWall", "W"));
  const model = await read(file);
  expect(model.named("W").storey.name).toBe("S");
  expect(model.findings.examples).toEqual([
    {
      code: "DANGLING_REFERENCE",
      line: 10,
      message: "#3 IfcRelContainedInSpatialStructure refers to #99, which does not exist.",
    },
  ]);
});

it("keeps both records of a repeated number, and leads references to the first", async () => {
  const model = await read(
    stepFile(
      [group(1, "A"), group(1, "B"), group(2, "C"), `#3=IFCRELASSIGNSTOGROUP('${guid("r")}',$,$,$,(#2),$,#1);`].join(
        "\n",
      ),
    ),
  );
  expect([namesIn(model), model.named("C").groups[0].name, faults(model)]).toEqual([
    ["A", "B", "C"],
    "A",
    ["MALFORMED_RECORD 9"],
  ]);
});

it("reads a class of another version, and reports one of none", async () => {
  const model = await read(stepFile(`#1=IFCFAN('${guid("F")}',$,'F',$,$,$,$,$,$);\n#2=IFCGIZMO($);`, "IFC2X3"));
  expect([namesIn(model), model.found("UNKNOWN_CLASS").map(({ line }) => line)]).toEqual([["F"], [8, 9]]);
});

it.each(["\n", "\r\n", "\r"])("counts lines that end in %j", async (end) => {
  expect(faults(await read(stepFile(`/*\n*/${group(1, "A")}\n\n#2=IFCGIZMO($);`).replaceAll("\n", end)))).toEqual([
    "UNKNOWN_CLASS 11",
  ]);
});

describe("limits", () => {
  it.each([
    ["recordBytes", `#1=IFCCARTESIANPOINT((${"0.,".repeat(1000)}0.));`, "PLENUM_MAX_RECORD_BYTES"],
    ["stringBytes", group(1, "A").replace("'A'", `'${"a".repeat(2000)}'`), "PLENUM_MAX_STRING_BYTES"],
    [
      "nesting",
      group(1, "A").replace("$,$)", `$,${"(".repeat(100_000)}${")".repeat(100_000)})`),
      "PLENUM_MAX_FILE_NESTING",
    ],
  ])("%s names its setting and the line", async (limit, record, setting) => {
    const limits = { ...DEFAULT_FILE_LIMITS, [limit]: 1000 };
    await expect(read(stepFile(record), { limits })).rejects.toMatchObject({
      code: "LIMIT_EXCEEDED",
      line: 8,
      message: expect.stringContaining(setting),
    });
  });

  it("bounds a chain of definitions", async () => {
    const file = new Ifc();
    let inner = file.add("IfcPropertySingleValue", { Name: "'P'" });
    for (let depth = 0; depth < 5000; depth++)
      inner = file.add("IfcComplexProperty", { Name: "'P'", HasProperties: [inner] });
    file.define(file.entity("IfcGroup", "A"), "S", { P: inner });
    await expect(read(file)).rejects.toMatchObject({ code: "LIMIT_EXCEEDED" });
  });
});

describe("Node's ceilings", () => {
  it("reads a file that is too long for one string", async () => {
    const block = Buffer.from(`/*${" ".repeat(2 ** 20 - 5)}*/\n`);
    const [head, tail] = stepFile(`|${group(1, "A")}`)
      .split("|")
      .map((part) => Buffer.from(part.padEnd(2 ** 20)));
    const blocks = 520;
    const source = {
      size: (blocks + 1) * 2 ** 20,
      read: async (start, end) =>
        (start === 0 ? head : start === blocks * 2 ** 20 ? tail : block).subarray(0, end - start),
    };
    expect((await readModel(source)).entities).toMatchObject([{ name: "A", line: 7 + blocks }]);
  });

  it("knows more instance numbers than a Map can hold, and numbers of any size", () => {
    const table = new RecordTable();
    for (let id = 0; id < 2 ** 24 + 10; id++) table.skip(id);
    table.add(2 ** 50, 0, 1, Buffer.from("()"), 0, 2);
    expect([table.find(2 ** 24 + 9), table.find(2 ** 24 + 10), table.find(2 ** 50)]).toEqual([SKIPPED, ABSENT, 0]);
  });
});
