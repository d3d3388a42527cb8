import { canonicalText, type Json } from "../../base/index.js";
import { propertyTemplateOf, type SchemaVersion } from "../../standard/index.js";
import { ASSET_KINDS, type AssetField } from "../assetRecord.js";
import type { Origin, PropertyFact, PropertySet, Scalar } from "../property.js";
import { sourcesOf } from "./sources.js";

/** Where a field is written if no property says it yet: the first whose set the file's version defines, else the last. */
const HOMES: Record<AssetField, string[]> = {
  maintainable: ["Asset_Register.Maintainable"],
  manufacturer: ["Pset_ManufacturerTypeInformation.Manufacturer"],
  manufacturerName: ["Asset_Register.ManufacturerName"],
  modelNumber: ["Pset_ManufacturerTypeInformation.ModelLabel"],
  serialNumber: ["Pset_ManufacturerOccurrence.SerialNumber"],
  assetIdentifier: ["Pset_ConstructionOccurence.AssetIdentifier", "COBie_Component.AssetIdentifier"],
  barCode: ["Pset_ManufacturerOccurrence.BarCode"],
  tagNumber: ["Pset_ConstructionOccurence.TagNumber", "COBie_Component.TagNumber"],
  installedOn: ["Pset_InstallationOccurrence.InstallationDate", "COBie_Component.InstallationDate"],
  warrantyStartsOn: ["Pset_Warranty.WarrantyStartDate", "COBie_Component.WarrantyStartDate"],
  warrantyEndsOn: ["Pset_Warranty.WarrantyEndDate", "COBie_Component.WarrantyEndDate"],
  warrantyGuarantor: ["COBie_Warranty.WarrantyGuarantorParts"],
  expectedLifeYears: ["COBie_ServiceLife.ExpectedLife"],
};

function homeOf(field: AssetField, version: SchemaVersion): { set: string; name: string; dataType?: string } {
  const homes = HOMES[field].map((path) => {
    const [set = "", name = ""] = path.split(".");
    return { set, name, template: propertyTemplateOf(set, name, version) };
  });
  const { set, name, template } =
    homes.find((home) => home.template?.kind === "SINGLE") ?? (homes.at(-1) as (typeof homes)[number]);
  return { set, name, dataType: template?.dataType ?? undefined };
}

/** A value of a field, as a property that is read back as the same value. */
function factOf(field: AssetField, value: Scalar | null, before: PropertyFact, version: SchemaVersion): PropertyFact {
  const single = (written: Json, dataType: string | undefined): PropertyFact => ({
    name: before.name,
    description: before.description,
    kind: "SINGLE",
    dataType: written === null ? undefined : dataType,
    value: written,
  });
  const textType = ["IfcText", "IfcIdentifier"].find((name) => name === before.dataType) ?? "IfcLabel";
  if (value === null) return single(null, undefined);
  switch (ASSET_KINDS[field]) {
    case "boolean":
      return single(value, "IfcBoolean");
    case "day":
      return single(value, version === "IFC2X3" || before.dataType === textType ? textType : "IfcDate");
    case "years": {
      // With its unit in the text, it does not depend on another property.
      if (before.dataType !== "IfcDuration") return single(`${value} years`, textType);
      const [duration, fact] = [`P${value}Y`, single(`P${value}Y`, "IfcDuration")];
      return before.kind === "BOUNDED"
        ? { ...fact, kind: "BOUNDED", value: { lower: null, upper: null, setPoint: duration } }
        : fact;
    }
    default:
      return single(value, textType);
  }
}

/** The properties that make a field read as a value, each in the place of the one of its name. With no origin, it is new. */
export function propertiesSaying(
  sets: readonly PropertySet[],
  field: AssetField,
  value: Scalar | null,
  version: SchemaVersion,
): { set: string; origin?: Origin; fact: PropertyFact }[] {
  const sources = sourcesOf(sets, field);
  const [first] = sources;
  if (!first && value !== null) {
    const { set, name, dataType } = homeOf(field, version);
    return [{ set, fact: factOf(field, value, { name, kind: "SINGLE", dataType, value: null }, version) }];
  }
  // A source that is left would speak next; one that repeats the first would contradict it.
  const replaced = sources.filter(
    ({ fact }) => value === null || canonicalText(fact.value) === canonicalText(first?.fact.value ?? null),
  );
  return replaced.map(({ set, origin, fact }) => ({ set, origin, fact: factOf(field, value, fact, version) }));
}
