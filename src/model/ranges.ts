// Bounded values, such as a rated voltage of 380 to 415 V.

import type { Json } from "../base/index.js";
import { type PropertyFact, singleNumber } from "./property.js";

/** An end that is null is open. */
export interface NumberRange {
  lower: number | null;
  upper: number | null;
  setPoint: number | null;
}

/** Undefined unless it is a bounded value with a number. Give `siValueOf(fact)` to have it in SI. */
export function rangeOfFact(fact: PropertyFact, value: Json = fact.value): NumberRange | undefined {
  if (fact.kind !== "BOUNDED" || typeof value !== "object" || value === null || Array.isArray(value)) return undefined;
  const [a = null, b = null, setPoint = null] = [value.lower, value.upper, value.setPoint].map((end) =>
    typeof end === "number" ? end : null,
  );
  if (a === null && b === null && setPoint === null) return undefined;
  // IFC puts the upper end first, which some exporters get wrong.
  return a !== null && b !== null && a > b ? { lower: b, upper: a, setPoint } : { lower: a, upper: b, setPoint };
}

/** A range's number is its set point, or both its ends where they are one. */
export function numberOfFact(fact: PropertyFact, value: Json = fact.value): number | null {
  const range = rangeOfFact(fact, value);
  if (!range) return singleNumber(value);
  return range.setPoint ?? (range.lower === range.upper ? range.lower : null);
}

export function convertedRange(
  { lower, upper, setPoint }: NumberRange,
  convert: (value: number) => number,
): NumberRange {
  const converted = (value: number | null) => (value === null ? null : convert(value));
  return { lower: converted(lower), upper: converted(upper), setPoint: converted(setPoint) };
}
