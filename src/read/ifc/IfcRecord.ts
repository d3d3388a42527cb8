import type { Json } from "../../base/index.js";
import type { IfcClass } from "../../standard/index.js";
import { Enumeration, Reference, Typed, type Value } from "../step/index.js";

interface Records {
  indexOf(value: Value | undefined): number;
  at(index: number): IfcRecord | undefined;
}

const LOGICALS = new Map<string, Json>([
  ["T", true],
  ["F", false],
  ["U", "UNKNOWN"],
  ["TRUE", true],
  ["FALSE", false],
]);

/** A value as JSON; null for a reference. */
export function plainValue(value: Value | undefined): Json {
  if (value === undefined || value === null || value instanceof Reference) return null;
  if (typeof value !== "object") return value;
  if (value instanceof Typed) return plainValue(value.value);
  if (value instanceof Enumeration) return LOGICALS.get(value.name) ?? value.name;
  return value.map(plainValue);
}

/** One value, a bare list and a typed list all give a list. */
export function listOf(value: Value | undefined): Value[] {
  if (Array.isArray(value)) return value;
  if (value instanceof Typed && Array.isArray(value.value)) return value.value;
  return value === null || value === undefined ? [] : [value];
}

/** A record whose attributes are read by name. One that the class lacks, or that holds the wrong kind, is undefined. */
export class IfcRecord {
  constructor(
    private readonly records: Records,
    readonly index: number,
    readonly ifcClass: IfcClass,
    readonly values: Value[],
  ) {}

  is(className: string): boolean {
    return this.ifcClass.lineage.has(className);
  }

  value(name: string): Value | undefined {
    const position = this.ifcClass.positions.get(name);
    return position === undefined ? undefined : this.values[position];
  }

  /** A string, or the name of an enumeration value. */
  text(name: string): string | undefined {
    const value = plainValue(this.value(name));
    return typeof value === "string" ? value : undefined;
  }

  texts(name: string): string[] {
    return listOf(this.value(name))
      .map(plainValue)
      .filter((item) => typeof item === "string");
  }

  number(name: string): number | undefined {
    const value = plainValue(this.value(name));
    return typeof value === "number" ? value : undefined;
  }

  target(name: string): number {
    return this.records.indexOf(this.value(name));
  }

  /** A missing member costs only itself. */
  targets(name: string): number[] {
    return listOf(this.value(name))
      .map((item) => this.records.indexOf(item))
      .filter((index) => index >= 0);
  }

  follow(name: string): IfcRecord | undefined {
    return this.records.at(this.target(name));
  }

  followAll(name: string): IfcRecord[] {
    return this.targets(name).flatMap((index) => this.records.at(index) ?? []);
  }
}
