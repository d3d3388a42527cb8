import { expect, it } from "vitest";
import { cobieFailures, unlistedFailures } from "../support/cobieRules.js";
import { text } from "../support/ifc.js";
import { label, plant, plantSite } from "../support/plant.js";
import { useServer } from "../support/server.js";
import { cellOf, fetchWorkbook, rowsBySheet } from "../support/workbook.js";

const server = useServer();
const workbookOf = ({ project }) => fetchWorkbook(server, project, "cobie.xlsx");
const sheetsOf = async (site) => rowsBySheet(await workbookOf(site));
const sendBack = async (site, book) => server.sendSheet(site.project, await book.xlsx.writeBuffer());

it("each failure of COBie's quality rules is on the Issue sheet, and the edits that it names mend them all", async () => {
  const site = await server.site(["hvac", "electrical", "architecture"]);
  await server.settled(site.project);
  let book = await sheetsOf(site);
  expect([cobieFailures(book).length > 50, unlistedFailures(book)]).toEqual([true, []]);
  const valueFor = (path, row) =>
    path === "space"
      ? site.id("ar 102", "architecture")
      : /On$/.test(path)
        ? "2024-01-01"
        : /AssetType/.test(path)
          ? "Fixed"
          : /Email/.test(path)
            ? `c${row}@example.com`
            : "x@example.com";
  // A maker that is added is a new contact, with gaps of its own.
  for (const _ of [1, 2]) {
    const edits = book.Issue.flatMap(({ Mitigation }, row) => {
      const [, paths, ids] = /or edit (.*) of (.*)$/.exec(Mitigation);
      return ids.split(", ").flatMap((id) => paths.split(", ").map((path) => [id, path, valueFor(path, row)]));
    });
    await server.edit(...edits);
    book = await sheetsOf(site);
  }
  expect([cobieFailures(book), book.Issue]).toEqual([[], []]);
});

it("takes a type's data from its occurrences where they agree, gives a door both rooms, and spells as the pick lists do", async () => {
  const file = plant();
  const [plantRoom, store] = ["101", "102"].map(
    (name) => file.records.find((record) => record.includes(`,${text(name)},`)).split("=")[0],
  );
  const doors = ["D1", "D2"].map((name) => file.entity("IfcDoor", name, { Tag: "'481516'" }));
  for (const [i, door] of doors.entries())
    file.define(door, "Identity", {
      Manufacturer: label("Portal"),
      Model: label(`M${i}`),
      AssetAccountingType: label("NONFIXED"),
    });
  file.type(file.entity("IfcDoorType", "DT"), ...doors);
  for (const room of [plantRoom, store])
    file.add("IfcRelSpaceBoundary", { RelatingSpace: room, RelatedBuildingElement: doors[0] });
  const areas = file.add("IfcElementQuantity", {
    Name: "'Areas'",
    MethodOfMeasurement: "'DIN 277'",
    Quantities: [file.add("IfcQuantityArea", { Name: "'NetArea'", AreaValue: "9." })],
  });
  file.add("IfcRelDefinesByProperties", { RelatedObjects: [store], RelatingPropertyDefinition: areas });
  const book = await sheetsOf(await server.settledSite({ hvac: file }));
  expect(book.Type.find(({ Name }) => Name === "DT")).toMatchObject({
    Manufacturer: "Portal",
    ModelNumber: "n/a",
    AssetType: "Moveable",
  });
  expect(book.Component.find(({ Name }) => Name === "D1")).toMatchObject({ Space: "101,102", TagNumber: "n/a" });
  expect(book.Facility).toMatchObject([{ AreaMeasurement: "DIN 277", AreaUnits: "squaremeters" }]);
});

it("a workbook that comes back untouched changes nothing", async () => {
  const site = await server.site(["hvac", "electrical", "architecture"]);
  await server.settled(site.project);
  expect(await sendBack(site, await workbookOf(site))).toMatchObject({ status: 200, changed: 0, unmatched: [] });
});

it("a contractor's workbook fills in components, types, contacts and attributes, in its own units", async () => {
  const site = await plantSite(server);
  const book = await workbookOf(site);
  const fill = (sheet, row, cells) => {
    for (const [heading, value] of Object.entries(cells)) cellOf(book.getWorksheet(sheet), row, heading).value = value;
  };
  fill("Facility", "Hall", { LinearUnits: "millimeters" });
  fill("Component", "V1", {
    Space: "102",
    SerialNumber: "0042",
    InstallationDate: "2024-05-06T00:00:00",
    ExtIdentifier: "n/a",
  });
  fill("Type", "Axial", {
    Manufacturer: "sales@vent.example",
    ExpectedLife: 180,
    DurationUnit: "month",
    NominalWidth: 450,
    WarrantyDurationParts: 24,
    WarrantyDurationUnit: "month",
  });
  fill("Attribute", "Power", { Value: 2000, Unit: "W" });
  book.getWorksheet("Contact").addRow(["sales@vent.example", "n/a", "n/a", "Maker", "Vent AG", "0123"]);
  book.getWorksheet("Component").addRow(["Unknown"]);
  expect(await sendBack(site, book)).toMatchObject({
    status: 200,
    changed: 11,
    unmatched: [{ sheet: "Component", key: "Unknown" }],
  });
  expect(await site.element("V1", "space { name } asset { serialNumber installedOn }")).toEqual({
    space: { name: "102" },
    asset: { serialNumber: "0042", installedOn: "2024-05-06" },
  });
  expect(await site.element("F1", 'property(name: "Power") { value } asset { expectedLifeYears }')).toEqual({
    property: { value: 2 },
    asset: { expectedLifeYears: 15 },
  });
  const { Type, Contact } = await sheetsOf(site);
  expect([Type[0], Contact]).toMatchObject([
    { NominalWidth: 0.45, WarrantyDurationParts: 2 },
    [{ Email: "sales@vent.example", Company: "Vent AG", Phone: "0123" }],
  ]);
  expect((await server.sendSheet(site.project, await book.xlsx.writeBuffer(), "dryRun")).changes).toEqual([]);
});
