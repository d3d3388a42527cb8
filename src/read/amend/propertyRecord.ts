import { isPresent, type Json } from "../../base/index.js";
import type { PropertyFact } from "../../model/index.js";
import type { DataType, SchemaVersion } from "../../standard/index.js";
import {
  classNamed,
  converter,
  dataTypeNamed,
  dimensionOf,
  isValueType,
  QUANTITY_CLASSES,
} from "../../standard/index.js";
import type { FileUnits } from "../ifc/index.js";
import { NO_VALUE, Reference, stepList, stepNumber, stepString } from "../step/index.js";
import type { Patch, PatchRecord } from "./Patch.js";

export interface PropertyDraft {
  className: string;
  attributes: Record<string, string>;
}

function spelt(item: Json, type: DataType, version: SchemaVersion): string {
  if (typeof item === "number")
    return stepNumber(item, type.whole || (type.name === "IfcCountMeasure" && version === "IFC4X3"));
  if (type.base === "boolean") return item === true ? ".T." : item === false ? ".F." : ".U.";
  return stepString(String(item));
}

/** The type that a version can write for a value. */
function writableType({ dataType = "" }: PropertyFact, item: Json | undefined, version: SchemaVersion): DataType {
  const plain = typeof item === "number" ? "IfcReal" : typeof item === "boolean" ? "IfcBoolean" : "IfcLabel";
  return dataTypeNamed(isValueType(dataType, version) ? dataType : plain) as DataType;
}

/** `before` is the record that states the property so far, on the entity or on its type; its own unit is kept. */
export function draftProperty(
  patch: Patch,
  units: FileUnits,
  fact: PropertyFact,
  before: PatchRecord | undefined,
  report: (reason: string) => void,
): PropertyDraft | undefined {
  const { file } = patch;
  const { version } = file;
  const range = fact.kind === "BOUNDED" ? (fact.value as Record<string, Json>) : undefined;
  const items = (range ? Object.values(range) : [fact.value].flat()).filter(isPresent);
  const type = writableType(fact, items[0], version);
  const [unitInstance] = before?.references("Unit") ?? [];
  const own = [units.at(file.indexOf(new Reference(unitInstance ?? -1)))].find(
    (unit) => unit && dimensionOf(unit) === dimensionOf(fact.unit),
  );
  const unit = own ?? units.ofMeasure(type.name);
  const isNumeric = typeof items[0] === "number";
  if (isNumeric && dimensionOf(unit) !== dimensionOf(fact.unit))
    return void report(`The file has no unit for ${fact.unit?.symbol ?? "a bare number"}.`);

  const bare = (item: Json) => spelt(typeof item === "number" ? converter(fact.unit, unit)(item) : item, type, version);
  const typed = (item: Json | undefined) =>
    item === null || item === undefined ? NO_VALUE : `${type.name.toUpperCase()}(${bare(item)})`;
  const description = stepString(fact.description);
  const common = {
    Name: stepString(fact.name),
    Description: description,
    Specification: description,
    Unit: own && isNumeric ? `#${unitInstance}` : NO_VALUE,
  };
  const draft = (className: string, attributes: Record<string, string>) => ({
    className,
    attributes: { ...common, ...attributes },
  });

  if (fact.kind === "QUANTITY") {
    const className = QUANTITY_CLASSES[fact.dataType ?? ""] ?? before?.ifcClass.name;
    const attribute = className && classNamed(className, version)?.attributes[3]?.name;
    if (!className || !attribute || !isNumeric) return void report("IFC has no such quantity.");
    return draft(className, { [attribute]: bare(items[0] as Json) });
  }
  if (range) {
    if (range.setPoint !== null && version === "IFC2X3") return void report("A range in IFC2X3 has no set point.");
    return draft("IfcPropertyBoundedValue", {
      LowerBoundValue: typed(range.lower),
      UpperBoundValue: typed(range.upper),
      SetPointValue: typed(range.setPoint),
    });
  }
  const values = stepList(items.map(typed));
  if (fact.kind === "LIST") return draft("IfcPropertyListValue", { ListValues: values });
  if (fact.kind !== "ENUMERATED") return draft("IfcPropertySingleValue", { NominalValue: typed(items[0]) });
  // IFC allows only values of the enumeration that a property refers to.
  const [choices] = patch.records(before?.references("EnumerationReference"));
  const fits = items.every((item) => choices?.get("EnumerationValues").includes(typed(item)));
  return draft("IfcPropertyEnumeratedValue", {
    EnumerationValues: values,
    EnumerationReference: choices && fits ? `#${choices.instance}` : NO_VALUE,
  });
}
