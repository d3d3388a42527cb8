import { type Json, once } from "../../base/index.js";
import { displayText, type FindingCode, type PropertyFact } from "../../model/index.js";
import type { DataType, PropertyTemplate, SchemaVersion } from "../../standard/index.js";
import { classInAnyVersion, dataTypeNamed, lineageOf, siUnitOf, tryParseUnit } from "../../standard/index.js";

export type Fault = [code: FindingCode, predicate: string];

const dimensionOfType = once(({ unitType }: DataType) => {
  const si = unitType ? (siUnitOf(unitType) ?? "") : "";
  return (si && tryParseUnit(si)?.siSymbol) ?? si;
});

function itemsOf({ kind, value }: PropertyFact): Json[] {
  const parts = value as Record<string, Json>;
  const items = kind === "BOUNDED" ? Object.values(parts) : kind === "TABLE" ? parts.defined : value;
  return [items ?? null].flat().filter((item) => item !== null && item !== "");
}

/** What is wrong with a value by the standard's template, if anything. An empty value is no fault. */
export function checkValue(fact: PropertyFact, template: PropertyTemplate, version: SchemaVersion): Fault | null {
  const items = itemsOf(fact);
  if (!items.length && !(fact.kind === "REFERENCE" && fact.dataType)) return null;
  const shown = () => JSON.stringify(displayText(fact)?.slice(0, 60) ?? "");
  const due = template.kind === "TABLE" && fact.kind === "TABLE" ? template.secondaryType : template.dataType;
  const wrongType = (): Fault => [
    "WRONG_DATA_TYPE",
    `is ${shown()}, an ${fact.dataType ?? "untyped value"}; expected ${template.kind === "REFERENCE" ? "a reference to " : ""}an ${due}`,
  ];
  if (template.kind === "REFERENCE") {
    if (!due || !classInAnyVersion(due)) return null;
    const lineage = lineageOf(fact.dataType ?? "", version);
    // IFC4 made the material classes subclasses of IfcMaterialDefinition, all but the list.
    return fact.kind === "REFERENCE" &&
      (lineage.has(due) || (due === "IfcMaterialDefinition" && lineage.has("IfcMaterialList")))
      ? null
      : wrongType();
  }
  // A single value in place of a table could stand for either column.
  if (template.kind === "TABLE" && fact.kind !== "TABLE") return null;
  const [expected, actual] = [dataTypeNamed(due ?? ""), dataTypeNamed(fact.dataType ?? "")];
  if (expected && fact.kind === "REFERENCE") return wrongType();
  if (expected && actual) {
    // A bare number with a unit of its own has that unit's dimension.
    const dimension = actual.unitType ? dimensionOfType(actual) : (fact.unit?.siSymbol ?? "");
    // The templates have IfcReal where they know no fitting measure.
    const anyNumber = expected.name === "IfcReal";
    if (expected.base !== actual.base || (!anyNumber && dimensionOfType(expected) !== dimension)) return wrongType();
  }
  if (expected?.positive && items.some((item) => typeof item === "number" && item <= 0)) {
    return ["VALUE_NOT_ALLOWED", `is ${shown()}; expected a value above zero`];
  }
  const allowed = template.allowedValues.map((value) => value.toUpperCase());
  if (allowed.length && items.some((item) => !allowed.includes(String(item).toUpperCase()))) {
    return ["VALUE_NOT_ALLOWED", `is ${shown()}; expected one of ${template.allowedValues.join(", ")}`];
  }
  return null;
}
