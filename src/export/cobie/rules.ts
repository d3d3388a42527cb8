import { isEmailAddress, pathOfTarget } from "../../model/index.js";
import type { Cell } from "../table.js";
import { columnsOf, type Row, type SheetName } from "./columns.js";

const AUTHORED = ["CreatedBy", "CreatedOn"];

/** The columns in which COBie's quality rules for construction do not take n/a, as far as a model can leave them empty. */
const REQUIRED: Partial<Record<SheetName, string>> = {
  Contact: "Email Category Company Phone",
  Facility: "Category ProjectName SiteName CurrencyUnit AreaMeasurement",
  Floor: "Category",
  Space: "Category FloorName Description",
  Zone: "Category",
  Type: "Category AssetType Manufacturer ModelNumber WarrantyGuarantorParts WarrantyGuarantorLabor",
  Component: "Space Description InstallationDate WarrantyStartDate",
  System: "Category",
  Spare: "Category TypeName Suppliers",
  Resource: "Category",
  Job: "Category Status TypeName",
  Document: "Category Directory File",
};

/** These take a number that is not negative, or n/a. */
const SIZES = new Set(
  "Height UsableHeight GrossArea NetArea ReplacementCost NominalLength NominalWidth NominalHeight".split(" "),
);

export const requiredColumnsOf = (sheet: SheetName): string[] => REQUIRED[sheet]?.split(" ") ?? [];

export const isMissingCell = (cell: Cell | undefined): boolean => cell === undefined || cell === null || cell === "";

/** The columns of a row that break a rule. */
export function gapsIn(sheet: SheetName, row: Row): string[] {
  const missing = [...AUTHORED, ...requiredColumnsOf(sheet)].filter((column) => isMissingCell(row[column]));
  const noSizes = columnsOf(sheet).filter(
    (column) => SIZES.has(column) && !isMissingCell(row[column]) && !(Number(row[column]) >= 0),
  );
  return [...(sheet === "Contact" && !isEmailAddress(String(row.Email)) ? ["Email"] : []), ...missing, ...noSizes];
}

/** Where a column's value is kept, unless that is the property COBie_<sheet>.<column>. */
const PATHS: Partial<Record<SheetName, Record<string, string>>> = {
  Facility: { Description: "Description" },
  Floor: { Description: "Description" },
  Space: { Description: "LongName" },
  Type: {
    Description: "Description",
    Manufacturer: "asset.manufacturer",
    ModelNumber: "asset.modelNumber",
    WarrantyGuarantorParts: "asset.warrantyGuarantor",
    ExpectedLife: "asset.expectedLifeYears",
  },
  Component: {
    Description: "Description",
    Space: "space",
    SerialNumber: "asset.serialNumber",
    InstallationDate: "asset.installedOn",
    WarrantyStartDate: "asset.warrantyStartsOn",
    TagNumber: "asset.tagNumber",
    BarCode: "asset.barCode",
    AssetIdentifier: "asset.assetIdentifier",
  },
};

/** The set that holds what people add to a row. A contact or a document is no entity, so its set is the IfcProject's. */
export const mendingSetOf = (sheet: SheetName, name: string): string =>
  sheet === "Contact" || sheet === "Document" ? `COBie_${sheet} ${name.slice(0, 200)}` : `COBie_${sheet}`;

/** The path of the edit that fills a cell. */
export function pathOfCell(sheet: SheetName, name: string, column: string): string {
  if (column === "CreatedBy") return "COBie_Project.CreatedBy";
  const path = column === "Name" ? column : PATHS[sheet]?.[column];
  return path ?? pathOfTarget({ is: "property", set: mendingSetOf(sheet, name), name: column });
}
