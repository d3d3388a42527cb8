import type { AssetField } from "../assetRecord.js";
import { isPlaceholder } from "../datesAndPeriods.js";
import { byPrecedence } from "../precedence.js";
import type { Property, PropertySet } from "../property.js";

/**
 * Where each field is looked for, in order: `Set/Property`, or a property of that name in any set.
 * Case, spaces and punctuation in names do not count.
 */
export const SOURCES = {
  maintainable: ["Asset_Register/Maintainable"],
  manufacturer: [
    "Pset_ManufacturerTypeInformation/Manufacturer",
    "Manufacturer",
    "COBie.Type.Manufacturer",
    "Hersteller",
    "Fabrikant",
    "Fabricant",
    "Fabricante",
    "Производитель",
    "Изготовитель",
  ],
  manufacturerName: ["Manufacturer Name"],
  modelNumber: [
    "Pset_ManufacturerTypeInformation/ModelLabel",
    "ModelNumber",
    "COBie.Type.ModelNumber",
    "ModelLabel",
    "Model",
    "Modell",
    "ModelReference",
    "ArticleNumber",
  ],
  serialNumber: [
    "Pset_ManufacturerOccurrence/SerialNumber",
    "SerialNumber",
    "COBie.Component.SerialNumber",
    "Serial No.",
    "Seriennummer",
    "Serienummer",
    "Serienr.",
  ],
  assetIdentifier: [
    "Pset_ConstructionOccurence/AssetIdentifier",
    "COBie_Component/AssetIdentifier",
    "AssetIdentifier",
    "COBie.Component.AssetIdentifier",
    "Asset ID",
    "Asset Tag",
    "Inventory Number",
    "Inventarnummer",
  ],
  barCode: ["Pset_ManufacturerOccurrence/BarCode", "BarCode", "COBie.Component.BarCode"],
  tagNumber: [
    "Pset_ConstructionOccurence/TagNumber",
    "COBie_Component/TagNumber",
    "TagNumber",
    "COBie.Component.TagNumber",
    "Equipment Tag",
    "Mark",
    "Kennzeichen",
    "Марка",
  ],
  installedOn: [
    "Pset_InstallationOccurrence/InstallationDate",
    "COBie_Component/InstallationDate",
    "InstallationDate",
    "COBie.Component.InstallationDate",
    "Install Date",
    "Einbaudatum",
  ],
  warrantyStartsOn: [
    "Pset_Warranty/WarrantyStartDate",
    "WarrantyStartDate",
    "COBie.Component.WarrantyStartDate",
    "Warranty Start",
  ],
  warrantyEndsOn: [
    "Pset_Warranty/WarrantyEndDate",
    "WarrantyEndDate",
    "Warranty End",
    "Warranty Expiration Date",
    "Warranty Expiry Date",
  ],
  warrantyGuarantor: [
    "WarrantyGuarantorParts",
    "COBie.Type.WarrantyGuarantorParts",
    "WarrantyGuarantor",
    "Pset_Warranty/PointOfContact",
    "WarrantyGuarantorLabor",
    "COBie.Type.WarrantyGuarantorLabor",
  ],
  warrantyPeriod: [
    "Pset_Warranty/WarrantyPeriod",
    "WarrantyPeriod",
    "WarrantyDurationParts",
    "COBie.Type.WarrantyDurationParts",
    "WarrantyDuration",
    "WarrantyDurationLabor",
  ],
  warrantyUnit: ["WarrantyDurationUnit", "COBie.Type.WarrantyDurationUnit"],
  expectedLifeYears: [
    "Pset_ServiceLife/ServiceLifeDuration",
    "ServiceLifeDuration",
    "ExpectedLife",
    "COBie.Type.ExpectedLife",
    "ExpectedServiceLife",
    "ServiceLife",
  ],
  lifeUnit: ["DurationUnit", "COBie.Type.DurationUnit"],
};
export type SourceField = keyof typeof SOURCES;

const simplify = (name: string) => name.toLowerCase().replace(/[^\p{L}\d/]/gu, "");

const SPELLINGS = Object.entries(SOURCES).flatMap(([field, names]) =>
  names.map((name, rank) => ({ spelling: simplify(name), field: field as SourceField, rank })),
);
const RANKS = new Map(SPELLINGS.map((each) => [each.spelling, each]));
const FIELDS_BY_NAME = new Map(SPELLINGS.map(({ spelling, field }) => [spelling.replace(/.*\//, ""), field]));

/** The field that a property of this name says, in some set at least. */
export const sourceFieldNamed = (name: string): SourceField | undefined => FIELDS_BY_NAME.get(simplify(name));

/** A property that says a field. The lowest rank counts. */
export interface AssetSource {
  field: SourceField;
  rank: number;
  property: Property;
}

export function sourcesIn({ name: set, properties }: PropertySet, fieldNamed = sourceFieldNamed): AssetSource[] {
  return properties.flatMap((property) => {
    const { fact, edit } = property;
    if (!fieldNamed(fact.name)) return [];
    const name = simplify(fact.name);
    const source = RANKS.get(`${simplify(set)}/${name}`) ?? RANKS.get(name);
    // What a person wrote is meant as it stands.
    const saysNothing = edit === undefined ? isPlaceholder(fact) : fact.value === null;
    return source && !saysNothing ? [{ field: source.field, rank: source.rank, property }] : [];
  });
}

export const bySourceRank = (a: AssetSource, b: AssetSource): number =>
  a.rank - b.rank || byPrecedence(a.property, b.property);

/** The properties that say a field, the one that counts first. */
export const sourcesOf = (sets: readonly PropertySet[], field: SourceField): Property[] =>
  sets
    .flatMap((set) => sourcesIn(set))
    .filter((source) => source.field === field)
    .sort(bySourceRank)
    .map(({ property }) => property);

/** The fields of the record that may change with what is said of one. */
export function fieldsFollowing(field: SourceField): AssetField[] {
  switch (field) {
    case "manufacturer":
      return [field, "manufacturerName", "maintainable"];
    case "serialNumber":
      return [field, "maintainable"];
    case "warrantyStartsOn":
      return [field, "warrantyEndsOn"];
    case "warrantyPeriod":
    case "warrantyUnit":
      return ["warrantyEndsOn"];
    case "lifeUnit":
      return ["expectedLifeYears"];
    default:
      return [field];
  }
}
