import { compareText, type Json } from "../base/index.js";
import type { PropertyKind, Unit } from "../standard/index.js";

/** Nearest first. */
export const ORIGINS = ["OWN", "DECLARER", "TYPE"] as const;
export type Origin = (typeof ORIGINS)[number];

/** A time series of a file; `index` finds its readings in the revision. */
export interface FileSeries {
  index: number;
  dataOrigin?: string;
  count: number;
  /** Of the readings in SI, so that a diff sees them change. */
  digest: number;
}

export interface FileReadings {
  /** Milliseconds since 1970, ascending. */
  times: number[];
  values: Json[][];
}

/** What one property record states, wherever it is used. */
export interface PropertyFact {
  name: string;
  description?: string;
  kind: PropertyKind;
  dataType?: string;
  value: Json;
  /** `value` with its numbers in SI, where that differs. */
  siValue?: Json;
  /** For a table, of the defined values. */
  unit?: Unit;
  /** Of a table's defining values. */
  definingType?: string;
  /** Among the revision's material definitions. */
  material?: number;
  series?: FileSeries;
  members?: PropertyFact[];
}

/** A fact as an entity has it, after merging. */
export interface Property {
  set: string;
  origin: Origin;
  /** Which of several predefined sets of one name it is in, such as a window's LEFT panel. */
  qualifier?: string;
  /** 1, 2 … for a value that stands behind another of the same name and origin. */
  repeat?: number;
  /** The number of the edit that gives it. What a file states has none. */
  edit?: number;
  fact: PropertyFact;
}

export interface PropertySet {
  name: string;
  quantities: boolean;
  methodOfMeasurement?: string;
  properties: Property[];
}

export const byPropertyName = (a: Property, b: Property): number =>
  compareText(a.fact.name, b.fact.name) || (a.repeat ?? 0) - (b.repeat ?? 0);

export const siValueOf = (fact: PropertyFact): Json => fact.siValue ?? fact.value;

/** A list of one number counts as that number. */
export function singleNumber(value: Json): number | null {
  const only = Array.isArray(value) && value.length === 1 ? value[0] : value;
  return typeof only === "number" ? only : null;
}

/** How a diff names it. */
export const pathOfProperty = ({ set, qualifier, fact }: Property): string =>
  `${set}${qualifier ? `[${qualifier}]` : ""}.${fact.name}`;

export type Scalar = string | number | boolean;
