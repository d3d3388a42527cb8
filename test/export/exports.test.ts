import { parse } from "csv-parse/sync";
import ExcelJS from "exceljs";
import { beforeAll, describe, expect, it } from "vitest";
import { Ifc, text } from "../support/ifc.js";
import { useServer } from "../support/server.js";

const server = useServer();
const AWKWARD = ["=1+1", "+1", "-1", "@A1", 'say "hi", twice', "<b>&amp;", "_x0041_", " padded "];
let site;
beforeAll(async () => {
  site = await server.site(["hvac", "electrical", "architecture"]);
  const file = new Ifc();
  for (const [i, name] of AWKWARD.entries())
    file.define(file.entity("IfcBeam", `B${i}`, { Name: text(name) }), "S", { N: "IFCREAL(-1.5)" });
  const type = file.entity("IfcBoilerType", "Twin", {
    HasPropertySets: [
      file.set("COBie_Warranty", {
        WarrantyGuarantorParts: "IFCLABEL('help@example.com')",
        WarrantyDurationParts: "IFCLABEL('24 months')",
      }),
    ],
  });
  file.type(
    type,
    ...["a", "b"].map((key) =>
      file.entity("IfcBoiler", key, { Name: key === "a" ? "'Boiler, east'" : "'BOILER, EAST'" }),
    ),
  );
  const [task, tool, spare] = [
    file.entity("IfcTask", "Descale"),
    file.entity("IfcConstructionEquipmentResource", "Ladder"),
    file.entity("IfcConstructionProductResource", "Gasket"),
  ];
  file.add("IfcRelAssignsToProcess", { RelatingProcess: task, RelatedObjects: [type, tool] });
  file.add("IfcRelAssignsToResource", { RelatingResource: spare, RelatedObjects: [type] });
  await server.load(`${site.project}/odd`, file);
});

const get = (file, parameters = {}) =>
  server.send(`/projects/${site.project}/${file}?${new URLSearchParams(parameters)}`);
const csv = async (parameters, list = "elements") => parse(await (await get(`${list}.csv`, parameters)).text());
const workbook = async (file, parameters?) =>
  new ExcelJS.Workbook().xlsx.load(await (await get(file, parameters)).arrayBuffer());
const cellsOf = (sheet) =>
  sheet
    .getSheetValues()
    .slice(1)
    .map((row) => row.slice(1));

describe("tables", () => {
  it("have the value paths as their header", async () => {
    const columns =
      "Name,type.Name,storey.Name,system.Name,materials.count,materials.1.Name,Pset_CoolingTowerTypeCommon.NominalCapacity|MW,/Pset_Manu.*/.SerialNumber,asset.warrantyEndsOn,No.Such";
    expect(await csv({ selector: "Name=CT-1", columns })).toEqual([
      columns.split(","),
      [
        "CT-1",
        "Aerocool 1200",
        "Roof",
        "Condenser water, Make-up water",
        "2",
        "PVC",
        "1.2",
        "004711",
        "2027-03-01",
        "",
      ],
    ]);
    expect(
      await csv(
        { selector: "IfcSpace", filter: JSON.stringify({ search: "plant" }), columns: "Name,LongName" },
        "locations",
      ),
    ).toEqual([
      ["Name", "LongName"],
      ["B01", "Plant room"],
    ]);
  });

  it("are an asset list by default, with a byte-order mark for Excel", async () => {
    const bytes = Buffer.from(await (await get("elements.csv", { selector: "Name=CT-1" })).arrayBuffer());
    expect(bytes.toString("hex", 0, 3)).toBe("efbbbf");
    expect(parse(bytes, { bom: true, columns: true })).toMatchObject([
      { id: site.id("CT-1"), class: "IfcCoolingTower", "asset.manufacturer": "Kühlwerk Nord" },
    ]);
  });

  it("keep text as text, and numbers as numbers", async () => {
    const choice = { selector: "IfcBeam", columns: "Name,S.N" };
    expect((await csv(choice)).slice(1)).toEqual(AWKWARD.map((name, i) => [i < 4 ? `'${name}` : name, "-1.5"]));
    // This reader leaves Excel's escape of an underscore in place.
    expect(cellsOf((await workbook("elements.xlsx", choice)).worksheets[0]).slice(1)).toEqual(
      AWKWARD.map((name) => [name.replace("_x", "_x005F_x"), -1.5]),
    );
    expect(
      cellsOf(
        (await workbook("elements.xlsx", { selector: "Name=CT-1", columns: "asset.serialNumber" })).worksheets[0],
      )[1],
    ).toEqual(["004711"]);
  });

  it.each([
    [{ columns: "Nmae" }, "Unknown value path"],
    [{ columns: "Name,northing" }, "only x, y and z"],
    [{ columns: "Pset_CoolingTowerTypeCommon.NominalCapacity|kg" }, "does not fit"],
    [{ selector: "IfcFan," }, "position 8"],
    [{ filter: '{"nme":1}' }, "nme"],
  ])("refuse %j before the first row", async (parameters, hint) => {
    const response = await get("elements.xlsx", parameters);
    expect([response.status, (await response.json()).error]).toEqual([
      400,
      { code: "BAD_USER_INPUT", message: expect.stringContaining(hint) },
    ]);
  });
});

describe("COBie", () => {
  async function sheetsOf(parameters?) {
    const rowsOf = ([header, ...rows]) =>
      rows.map((row) => Object.fromEntries(header.map((title, i) => [title, row[i]])));
    return Object.fromEntries(
      (await workbook("cobie.xlsx", parameters)).worksheets.map((sheet) => [sheet.name, rowsOf(cellsOf(sheet))]),
    );
  }
  let book;
  beforeAll(async () => {
    book = await sheetsOf();
  });
  const row = (sheet, name) => book[sheet].filter(({ Name }) => Name === name);

  it("has all twenty sheets", () => {
    expect(Object.keys(book).join(" ")).toBe(
      "Instruction Contact Facility Floor Space Zone Type Component System Assembly Connection Spare Resource Job Impact Document Attribute Coordinate Issue PickLists",
    );
  });

  it("has each shared place and element once, with what any model says of it", () => {
    expect([book.Facility.length, book.Floor.length, book.Space.length]).toEqual([1, 4, 3]);
    expect(row("Space", "102")).toMatchObject([{ FloorName: "Level 1", Description: "Büro Süd", NetArea: 24.5 }]);
    expect(row("Component", "P-CHW")).toMatchObject([{ TypeName: "Pump load", Space: "B01" }]);
  });

  it("fills types, components and the maintenance plan", () => {
    expect(row("Type", "Aerocool 1200")).toMatchObject([
      {
        Category: "Pr_60_60_13 : Chillers and cooling towers",
        Manufacturer: "Kühlwerk Nord",
        ModelNumber: "AC-1200",
        WarrantyDurationParts: 5,
      },
    ]);
    expect(row("Type", "Twin")).toMatchObject([
      { WarrantyGuarantorParts: "help@example.com", WarrantyDurationParts: 2, WarrantyDurationUnit: "year" },
    ]);
    expect(row("Component", "CT-1")).toMatchObject([
      { SerialNumber: "004711", WarrantyStartDate: "2022-03-01", BarCode: "n/a" },
    ]);
    expect([row("Component", "=SUM(A1:A9)").length, row("Job", "Descale"), row("Spare", "Gasket")]).toMatchObject([
      1,
      [{ TypeName: "Twin", ResourceNames: "Ladder" }],
      [{ TypeName: "Twin" }],
    ]);
    expect(book.Attribute).toContainEqual(
      expect.objectContaining({ Name: "NominalCapacity", RowName: "CT-2", Value: 1100, Unit: "kW" }),
    );
  });

  it("has unique names, and references that all resolve", () => {
    for (const sheet of ["Floor", "Space", "Type", "Component", "Assembly", "Connection", "Document", "Issue"]) {
      expect(new Set(book[sheet].map(({ Name }) => Name.toLowerCase())).size).toBe(book[sheet].length);
    }
    const targets = {
      CreatedBy: "Contact",
      Manufacturer: "Contact",
      WarrantyGuarantorParts: "Contact",
      FloorName: "Floor",
      Space: "Space",
      SpaceNames: "Space",
      TypeName: "Type",
      ComponentNames: "Component",
      ParentName: "Component",
      ChildNames: "Component",
      RealizingElement: "Component",
    };
    const references = Object.values(book)
      .flat()
      .flatMap((each) =>
        [...Object.entries(targets), ["RowName", each.SheetName], ["RowName1", each.SheetName1 ?? each.SheetName]].map(
          ([column, sheet]) => [sheet, each[column]],
        ),
      );
    const given = references.filter(([, name]) => name !== undefined && name !== "n/a");
    expect(given.length).toBeGreaterThan(200);
    expect(given.filter(([sheet, name]) => !book[sheet].some(({ Name, Email }) => (Name ?? Email) === name))).toEqual(
      [],
    );
  });

  it("lists what is missing", () => {
    expect(book.Issue.find(({ RowName1 }) => RowName1 === "CT-1").Description).toMatch(
      /^Missing: Space, InstallationDate$/,
    );
  });

  it("takes a selector for what counts as an asset", async () => {
    const { Component, Type } = await sheetsOf({ selector: "IfcWall + IfcCoolingTower" });
    expect([Component.map(({ Name }) => Name), Type.length]).toEqual([["W-1", "CT-1", "CT-2"], 2]);
  });
});
