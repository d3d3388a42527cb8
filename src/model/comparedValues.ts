// What filters, sorts and sums take of a property or an entity.
import { type Json, searchText } from "../base/index.js";
import { dimensionOf } from "../standard/index.js";
import { LABEL_FIELDS } from "./assetRecord.js";
import { displayText } from "./displayText.js";
import type { EntityFacts } from "./entity.js";
import { type PropertyFact, type Scalar, siValueOf } from "./property.js";
import { type NumberRange, numberOfFact, rangeOfFact } from "./ranges.js";

/** Neo4j holds scalars and lists of one type. A list of one is stored as its item. */
export function storable(value: Json): Scalar | Scalar[] | null {
  if (!Array.isArray(value)) return typeof value === "object" ? null : value;
  const items = value.flat().filter((item) => item !== null);
  if (items.length < 2) return storable(items[0] ?? null);
  const uniform = items.every((item) => typeof item === typeof items[0] && typeof item !== "object");
  return uniform ? (items as Scalar[]) : items.map(String);
}

export const storedValueOf = (fact: PropertyFact) =>
  fact.kind === "BOUNDED" || fact.kind === "TABLE" ? displayText(fact) : storable(fact.value);
const isNumeric = (value: Scalar | Scalar[] | null) => typeof (Array.isArray(value) ? value[0] : value) === "number";

/** Null unless the value is a number, a list of them or a range with a set point. */
export function storedSiOf(fact: PropertyFact): Scalar | Scalar[] | null {
  if (fact.kind === "BOUNDED") return numberOfFact(fact, siValueOf(fact));
  return isNumeric(storedValueOf(fact)) ? storable(siValueOf(fact)) : null;
}

/** Undefined unless the value is a number, a list of them or a range. */
export const storedDimensionOf = (fact: PropertyFact): string | undefined =>
  isNumeric(storedValueOf(fact)) || rangeOfFact(fact) ? dimensionOf(fact.unit) : undefined;

/** What `search` looks in. */
export function searchTextOf(entity: EntityFacts, typeName: string | undefined): string {
  const { name, longName, tag, description, globalId, asset } = entity;
  const labels = asset ? LABEL_FIELDS.map((field) => asset[field]) : [];
  return searchText([name, longName, tag, description, globalId, typeName, ...labels].filter(Boolean).join(" "));
}

/** What a filter, a sort or a sum needs of a property. */
export interface ComparedValue {
  value: Scalar | Scalar[] | null;
  si?: Scalar | Scalar[];
  dimension?: string;
  /** Of a bounded value: as written, and in SI. */
  ranges?: [NumberRange, NumberRange];
}

export function comparedValueOf(fact: PropertyFact): ComparedValue {
  const [written, inSi] = [rangeOfFact(fact), rangeOfFact(fact, siValueOf(fact))];
  return {
    value: storedValueOf(fact),
    si: storedSiOf(fact) ?? undefined,
    dimension: storedDimensionOf(fact),
    ranges: written && inSi && [written, inSi],
  };
}
