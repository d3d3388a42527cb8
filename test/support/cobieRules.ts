// The quality rules of COBie 2.4 for the construction stage, restated. It shares no code with the product.

const FILLED = {
  Contact: ["Email", "Category", "Company", "Phone"],
  Facility: [
    "Category",
    "ProjectName",
    "SiteName",
    "LinearUnits",
    "AreaUnits",
    "VolumeUnits",
    "CurrencyUnit",
    "AreaMeasurement",
  ],
  Floor: ["Category"],
  Space: ["Category", "FloorName", "Description"],
  Zone: ["Category", "SpaceNames"],
  Type: [
    "Category",
    "AssetType",
    "Manufacturer",
    "ModelNumber",
    "WarrantyGuarantorParts",
    "WarrantyGuarantorLabor",
    "WarrantyDurationUnit",
    "DurationUnit",
  ],
  Component: ["TypeName", "Space", "Description", "InstallationDate", "WarrantyStartDate"],
  System: ["Category", "ComponentNames"],
  Assembly: ["SheetName", "ParentName", "ChildNames", "AssemblyType"],
  Connection: ["ConnectionType", "SheetName", "RowName1", "RowName2", "RealizingElement", "PortName1", "PortName2"],
  Spare: ["Category", "TypeName", "Suppliers"],
  Resource: ["Category"],
  Job: ["Category", "Status", "TypeName"],
  Document: ["Category", "Stage", "SheetName", "RowName", "Directory", "File"],
  Attribute: ["Category", "SheetName", "RowName"],
};
const REFERS_TO = {
  CreatedBy: "Contact",
  Manufacturer: "Contact",
  WarrantyGuarantorParts: "Contact",
  WarrantyGuarantorLabor: "Contact",
  FloorName: "Floor",
  Space: "Space",
  SpaceNames: "Space",
  TypeName: "Type",
  ComponentNames: "Component",
  ParentName: "Component",
  ChildNames: "Component",
};
const PICKED_FROM = {
  AssetType: "AssetType",
  LinearUnits: "LinearUnit",
  AreaUnits: "AreaUnit",
  VolumeUnits: "VolumeUnit",
  CurrencyUnit: "CostUnit",
  WarrantyDurationUnit: "DurationUnit",
};
const NUMBERS =
  /^(Nominal|WarrantyDuration(Parts|Labor)|ExpectedLife|ReplacementCost|UsableHeight|GrossArea|NetArea|Height)/;
const PART_OF_KEY = ["Name", "Email", "SpaceNames", "ComponentNames", "SheetName", "RowName"];

/** Each failure as [sheet, row's name, column]. */
export function cobieFailures(book) {
  const failures = [];
  const names = (sheet) => book[sheet].map(({ Name, Email }) => Name ?? Email);
  for (const sheet of ["Contact", "Facility", "Floor", "Space", "Type", "Component"])
    if (!book[sheet].length) failures.push([sheet, "n/a", "no row"]);
  for (const name of names("Facility").slice(1)) failures.push(["Facility", name, "one facility"]);
  for (const name of names("Type"))
    if (!book.Component.some(({ TypeName }) => TypeName === name)) failures.push(["Type", name, "no component"]);
  for (const [sheet, filled] of Object.entries(FILLED)) {
    const keys = new Set();
    for (const row of book[sheet]) {
      const fail = (column) => failures.push([sheet, row.Name ?? row.Email, column]);
      const key = String(PART_OF_KEY.map((column) => row[column])).toLowerCase();
      if (keys.has(key)) fail("unique");
      keys.add(key);
      for (const [column, value] of Object.entries(row)) {
        const holds =
          value === "n/a"
            ? ![...filled, "Name", "CreatedBy", "CreatedOn"].includes(column)
            : [
                value !== undefined && value !== "",
                column !== "Email" || /^\S+@\S+\.\S+$/.test(value),
                column !== "CreatedOn" || /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d$/.test(value),
                column !== "RowName" || names(row.SheetName).includes(value),
                !NUMBERS.test(column) || Number(value) >= 0,
                !PICKED_FROM[column] || book.PickLists.some((picks) => picks[PICKED_FROM[column]] === value),
                !REFERS_TO[column] ||
                  names(REFERS_TO[column]).includes(value) ||
                  value.split(",").every((name) => names(REFERS_TO[column]).includes(name)),
              ].every(Boolean);
        if (!holds) fail(column);
      }
    }
  }
  return failures;
}

/** The failures that the Issue sheet does not own up to. */
export const unlistedFailures = (book) =>
  cobieFailures(book).filter(
    ([sheet, name, column]) =>
      !book.Issue.some(
        ({ SheetName1, RowName1, Description }) =>
          Description.includes(column) && (column === "CreatedBy" || (SheetName1 === sheet && RowName1 === name)),
      ),
  );
