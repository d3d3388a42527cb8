import { createHash } from "node:crypto";
import { classNamed, schemaVersionOf } from "../../dist/standard/index.js";

/** A record's number, such as `#12`. */
export type Ref = string;
/** A string is written as it stands. */
type Value = string | number | undefined | Value[];
export type Attributes = Record<string, Value>;
/** Values by property, by set. */
export type Sets = Record<string, Record<string, string>>;

export interface Product {
  ifcClass: string;
  name: string;
  attributes?: Attributes;
  sets?: Sets;
}

const escaped = (letter: string) => `\\X2\\${letter.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}\\X0\\`;
export const text = (value: string): string => `'${value.replaceAll("'", "''").replace(/[^ -~]/g, escaped)}'`;

export function real(value: number): string {
  const digits = String(Number(value.toFixed(4)) + 0);
  return digits.includes(".") ? digits : `${digits}.`;
}

export const label = (value: string): string => `IFCLABEL(${text(value)})`;
export const kilowatts = (value: number): string => `IFCPOWERMEASURE(${real(value)})`;

function written(value: Value): string {
  if (Array.isArray(value)) return `(${value.map(written)})`;
  return typeof value === "number" ? real(value) : (value ?? "$");
}

/** Ids that a reader of the manual can tell apart: CT-1 has 0CT_1_0000000000000000. */
export const globalIdOf = (key: string): string => text(`0${key.replace(/[^A-Za-z0-9]/g, "_")}_`.padEnd(22, "0"));

/** Each relationship's attributes for its one side and for its many. */
const SIDES = {
  IfcRelAggregates: ["RelatingObject", "RelatedObjects"],
  IfcRelNests: ["RelatingObject", "RelatedObjects"],
  IfcRelContainedInSpatialStructure: ["RelatingStructure", "RelatedElements"],
  IfcRelDefinesByType: ["RelatingType", "RelatedObjects"],
  IfcRelDefinesByObject: ["RelatingObject", "RelatedObjects"],
  IfcRelDefinesByProperties: ["RelatingPropertyDefinition", "RelatedObjects"],
  IfcRelAssignsToGroup: ["RelatingGroup", "RelatedObjects"],
  IfcRelAssignsToControl: ["RelatingControl", "RelatedObjects"],
  IfcRelAssociatesMaterial: ["RelatingMaterial", "RelatedObjects"],
  IfcRelAssociatesClassification: ["RelatingClassification", "RelatedObjects"],
  IfcRelAssociatesDocument: ["RelatingDocument", "RelatedObjects"],
} as const;
type Relationship = keyof typeof SIDES;

/** An IFC4 file in the making. Attributes go by name, and equal records are written once. */
export class IfcFile {
  private readonly records = new Map<string, Ref>();
  private readonly relationships = new Map<string, { name: Relationship; one: Ref; many: Ref[] }>();

  constructor(private readonly fileName: string) {}

  add(ifcClass: string, values: Attributes): Ref {
    const names = classNamed(ifcClass, schemaVersionOf("IFC4") ?? "IFC4")?.attributes.map(({ name }) => name) ?? [];
    const unknown = Object.keys(values).find((name) => !names.includes(name));
    if (unknown) throw new Error(`${ifcClass} has no ${unknown}.`);
    const all = names.includes("GlobalId") ? { GlobalId: this.idFrom(ifcClass, values), ...values } : values;
    const record = `${ifcClass.toUpperCase()}(${names.map((name) => written((all as Attributes)[name]))})`;
    const ref = this.records.get(record) ?? `#${this.records.size + 1}`;
    this.records.set(record, ref);
    return ref;
  }

  private idFrom(ifcClass: string, values: Attributes): string {
    const digest = createHash("sha256").update(JSON.stringify([this.fileName, ifcClass, values]));
    return text(`1${digest.digest("base64url").slice(0, 21).replaceAll("-", "$")}`);
  }

  named(ifcClass: string, name: string, values: Attributes = {}): Ref {
    return this.add(ifcClass, { GlobalId: globalIdOf(name), Name: text(name), ...values });
  }

  relate(name: Relationship, one: Ref, ...many: Ref[]): void {
    const known = this.relationships.get(name + one) ?? { name, one, many: [] };
    known.many.push(...many.filter((ref) => !known.many.includes(ref)));
    this.relationships.set(name + one, known);
  }

  private setsOf(sets: Sets): Ref[] {
    return Object.entries(sets).map(([set, values]) => {
      const HasProperties = Object.entries(values).map(([name, value]) =>
        value.startsWith("#")
          ? this.add("IfcPropertyReferenceValue", { Name: text(name), PropertyReference: value })
          : this.add("IfcPropertySingleValue", { Name: text(name), NominalValue: value }),
      );
      return this.add("IfcPropertySet", { Name: text(set), HasProperties });
    });
  }

  define(entity: Ref, sets: Sets): void {
    for (const set of this.setsOf(sets)) this.relate("IfcRelDefinesByProperties", set, entity);
  }

  typeOf({ ifcClass, name, attributes, sets }: Product): Ref {
    return this.named(`${ifcClass}Type`, name, { HasPropertySets: sets && this.setsOf(sets), ...attributes });
  }

  toString(): string {
    for (const { name, one, many } of this.relationships.values())
      this.add(name, { [SIDES[name][0]]: one, [SIDES[name][1]]: many });
    return [
      "ISO-10303-21;",
      "HEADER;",
      "FILE_DESCRIPTION(('ViewDefinition [DesignTransferView]'),'2;1');",
      `FILE_NAME('${this.fileName}','2026-07-01T00:00:00',(''),(''),'','Plenum sample','');`,
      "FILE_SCHEMA(('IFC4'));",
      "ENDSEC;",
      "DATA;",
      ...[...this.records].map(([record, ref]) => `${ref}=${record};`),
      "ENDSEC;",
      "END-ISO-10303-21;\n",
    ].join("\n");
  }
}
