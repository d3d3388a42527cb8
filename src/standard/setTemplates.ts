import { once } from "../base/index.js";
import { classNamed, type IfcClass } from "./classes.js";
import { lineageOf } from "./lineage.js";
import { readTable, type SchemaVersion } from "./tables.js";

export type PropertyKind =
  "SINGLE" | "ENUMERATED" | "LIST" | "BOUNDED" | "TABLE" | "REFERENCE" | "COMPLEX" | "QUANTITY";

export interface PropertyTemplate {
  name: string;
  kind: PropertyKind;
  dataType: string | null;
  /** A table's defined values, or what a time series measures. */
  secondaryType: string | null;
  allowedValues: string[];
}

export interface SetTemplate {
  name: string;
  templateType: string | null;
  /** `Class` or `Class/PREDEFINEDTYPE`. */
  applicableTo: string[];
  properties: PropertyTemplate[];
}

type Row = [string | null, string[], [string, PropertyKind, string | null, string | null, string[]][]];

const tables = once((version: SchemaVersion) => {
  const templates = readTable<Row>(`sets-${version}`).map(([name, [templateType, applicableTo, rows]]) => {
    const properties = rows.map(([name, kind, dataType, secondaryType, allowedValues]) => ({
      name,
      kind,
      dataType,
      secondaryType,
      allowedValues,
    }));
    return [name, { name, templateType, applicableTo, properties }] as const;
  });
  return new Map<string, SetTemplate>(templates);
});

/** IFC4X1 and IFC4X2 use the templates of IFC4. */
export const setTemplatesOf = (version: SchemaVersion): ReadonlyMap<string, SetTemplate> =>
  tables(version === "IFC4X1" || version === "IFC4X2" ? "IFC4" : version);

/** IfcFanType and IfcFan alike give IfcFan. */
export const occurrenceClassName = (name: string): string =>
  name === "IfcTypeProduct" ? "IfcProduct" : name.replace(/(Type|Style)$/, "");

/**
 * Whether a set is meant for a class; one for a class fits that class's type too, and the reverse.
 * With `predefinedType` undefined, sets for any predefined type fit.
 */
export function setApplies(
  template: SetTemplate,
  className: string,
  version: SchemaVersion,
  predefinedType: string | null | undefined,
): boolean {
  const own = lineageOf(className, version);
  const asOccurrence = lineageOf(occurrenceClassName(className), version);
  return template.applicableTo.some((target) => {
    const [name = "", required] = target.split("/");
    const wanted = classNamed(name, version)?.name ?? name;
    if (!own.has(wanted) && !asOccurrence.has(occurrenceClassName(wanted))) return false;
    return !required || predefinedType === undefined || required.toUpperCase() === predefinedType?.toUpperCase();
  });
}

export function setsFor(ifcClass: IfcClass, predefinedType: string | undefined): SetTemplate[] {
  const templates = [...setTemplatesOf(ifcClass.version).values()];
  return templates.filter((template) => setApplies(template, ifcClass.name, ifcClass.version, predefinedType));
}

export const propertyTemplateOf = (set: string, name: string, version: SchemaVersion): PropertyTemplate | undefined =>
  setTemplatesOf(version)
    .get(set)
    ?.properties.find((property) => property.name === name);
