import { foldCase, isPresent } from "../base/index.js";
import { storedSiOf, storedValueOf } from "./comparedValues.js";
import { patternTest } from "./patterns.js";
import { type PropertyFact, siValueOf } from "./property.js";
import { rangeOfFact } from "./ranges.js";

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

export type Scalar = string | number | boolean;

export const isWithinBounds = <Value extends number | string>(value: Value, { lt, lte, gt, gte }: Bounds<Value>) =>
  (lt === undefined || value < lt) &&
  (lte === undefined || value <= lte) &&
  (gt === undefined || value > gt) &&
  (gte === undefined || value >= gte);

/** For a value that is not on the entity's node, where Cypher cannot test it. */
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
      const matches = patternTest(test.source);
      return (value) => typeof value === "string" && matches(value);
    }
    case "text": {
      const fold = test.exactCase ? String : foldCase;
      const wanted = test.values.map(fold);
      const fits = (text: string, part: string) =>
        test.how === "in" ? text === part : test.how === "contains" ? text.includes(part) : text.startsWith(part);
      return (value) => typeof value === "string" && wanted.some((part) => fits(fold(value), part));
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
function rangePasses(fact: PropertyFact, bounds: Bounds, asWritten = false): boolean {
  const range = rangeOfFact(fact, asWritten ? fact.value : siValueOf(fact));
  if (!range || Object.values(bounds).some((bound) => typeof bound === "string")) return false;
  if (range.setPoint !== null) return isWithinBounds(range.setPoint, bounds);
  const { gt, gte, lt, lte } = bounds as Bounds<number>;
  const from = Math.max(range.lower ?? -Number.MAX_VALUE, gt ?? -Number.MAX_VALUE, gte ?? -Number.MAX_VALUE);
  const to = Math.min(range.upper ?? Number.MAX_VALUE, lt ?? Number.MAX_VALUE, lte ?? Number.MAX_VALUE);
  return from < to || (from === to && isWithinBounds(from, bounds));
}

/** The same for a property, by the rules that Cypher follows for its node. */
export function factTester(test: ValueTest): (fact: PropertyFact) => boolean {
  if (test.is === "all" || test.is === "any") {
    const testers = test.of.map(factTester);
    return (fact) => testers[test.is === "all" ? "every" : "some"]((passes) => passes(fact));
  }
  const passes = valueTester(test);
  const compared = test.is === "range" && !test.asWritten ? storedSiOf : storedValueOf;
  return (fact) => {
    if (test.is === "range" && fact.kind === "BOUNDED") return rangePasses(fact, test.bounds, test.asWritten);
    const value = compared(fact);
    return Array.isArray(value) ? value.some(passes) : value !== null && passes(value);
  };
}
