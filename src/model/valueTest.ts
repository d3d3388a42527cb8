import { foldCase, isPresent, once } from "../base/index.js";
import type { ComparedValue } from "./comparedValues.js";
import { patternTest } from "./patterns.js";
import type { Scalar } from "./property.js";
import type { NumberRange } from "./ranges.js";

export interface Bounds<Value = number | string> {
  lt?: Value;
  lte?: Value;
  gt?: Value;
  gte?: Value;
}

/** A test of one value; a list passes if any item does. */
export type ValueTest =
  | { is: "present" }
  | { is: "text"; how: "in" | "contains" | "startsWith"; values: string[]; exactCase: boolean }
  /** An RE2 expression, anchored at the start. */
  | { is: "pattern"; source: string }
  /** On a property's SI value, unless `asWritten`. */
  | { is: "range"; bounds: Bounds; asWritten?: boolean }
  | { is: "boolean"; value: boolean }
  | { is: "all" | "any"; of: ValueTest[] };

export const textIn = (values: string[], exactCase = false): ValueTest => ({
  is: "text",
  how: "in",
  values,
  exactCase,
});

export const isWithinBounds = <Value extends number | string>(value: Value, { lt, lte, gt, gte }: Bounds<Value>) =>
  (lt === undefined || value < lt) &&
  (lte === undefined || value <= lte) &&
  (gt === undefined || value > gt) &&
  (gte === undefined || value >= gte);

export function valueTester(test: ValueTest): (value: Scalar) => boolean {
  switch (test.is) {
    case "present":
      return () => true;
    case "boolean":
      return (value) => value === test.value;
    case "range": {
      const type = typeof Object.values(test.bounds).find(isPresent);
      return (value) => typeof value !== "boolean" && typeof value === type && isWithinBounds(value, test.bounds);
    }
    case "pattern": {
      const matches = once(patternTest(test.source));
      return (value) => typeof value === "string" && matches(value);
    }
    case "text": {
      const fold = test.exactCase ? String : foldCase;
      const wanted = test.values.map(fold);
      if (test.how === "in") {
        const texts = new Set(wanted);
        return (value) => typeof value === "string" && texts.has(fold(value));
      }
      const method = test.how === "contains" ? "includes" : "startsWith";
      return (value) => typeof value === "string" && wanted.some((part) => fold(value)[method](part));
    }
    default: {
      const testers = test.of.map(valueTester);
      return (value) => testers[test.is === "all" ? "every" : "some"]((passes) => passes(value));
    }
  }
}

/** A bound beyond the largest number means the same as that number, and unlike infinity it can be worked with. */
export const withinFloats = (bound: number): number => Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, bound));

/** By its set point; with none, if any part of it does. */
function rangePasses(range: NumberRange, bounds: Bounds): boolean {
  if (Object.values(bounds).some((bound) => typeof bound === "string")) return false;
  if (range.setPoint !== null) return isWithinBounds(range.setPoint, bounds);
  const { gt, gte, lt, lte } = bounds as Bounds<number>;
  const from = Math.max(range.lower ?? -Number.MAX_VALUE, gt ?? -Number.MAX_VALUE, gte ?? -Number.MAX_VALUE);
  const to = Math.min(range.upper ?? Number.MAX_VALUE, lt ?? Number.MAX_VALUE, lte ?? Number.MAX_VALUE);
  return from < to || (from === to && isWithinBounds(from, bounds));
}

/** A list passes if any item does. */
export const passesAny = (passes: (value: Scalar) => boolean, value: Scalar | Scalar[] | null | undefined): boolean =>
  Array.isArray(value) ? value.some(passes) : isPresent(value) && passes(value);

/** The one judge of a property's value. */
export function propertyTester(test: ValueTest): (compared: ComparedValue) => boolean {
  if (test.is === "all" || test.is === "any") {
    const testers = test.of.map(propertyTester);
    return (compared) => testers[test.is === "all" ? "every" : "some"]((passes) => passes(compared));
  }
  const passes = valueTester(test);
  if (test.is !== "range") return ({ value }) => passesAny(passes, value);
  return ({ value, si, ranges }) =>
    ranges ? rangePasses(ranges[test.asWritten ? 0 : 1], test.bounds) : passesAny(passes, test.asWritten ? value : si);
}
