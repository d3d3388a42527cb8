// The values inside a property: the members of a complex one, and the ends of a range.

import type { Json } from "../base/index.js";
import { type Property, type PropertyFact, siValueOf } from "./property.js";

const RANGE_ENDS = { LowerBoundValue: "lower", UpperBoundValue: "upper", SetPointValue: "setPoint" } as const;

function innerFactsOf(fact: PropertyFact): PropertyFact[] {
  if (fact.kind !== "BOUNDED") return fact.members ?? [];
  const endOf = (value: Json, end: string) => (value as Record<string, Json>)[end] ?? null;
  return Object.entries(RANGE_ENDS).map(([name, end]) => ({
    ...fact,
    name,
    kind: "SINGLE",
    value: endOf(fact.value, end),
    siValue: endOf(siValueOf(fact), end),
  }));
}

function factAt(fact: PropertyFact, path: string): PropertyFact | undefined {
  if (path === fact.name) return fact;
  if (!path.startsWith(`${fact.name}.`)) return undefined;
  const rest = path.slice(fact.name.length + 1);
  return innerFactsOf(fact)
    .map((inner) => factAt(inner, rest))
    .findLast(Boolean);
}

/** What a path such as `Core.Width` names in a property; the property itself for its own name. */
export function memberOf(property: Property, path: string): Property | undefined {
  const fact = factAt(property.fact, path);
  return fact === property.fact ? property : fact && { ...property, fact };
}

/** All that is inside a fact, at any depth, by the path that `memberOf` takes. */
export function membersByPath(fact: PropertyFact, path = fact.name, found = new Map<string, PropertyFact>()) {
  for (const inner of innerFactsOf(fact))
    membersByPath(inner, `${path}.${inner.name}`, found.set(`${path}.${inner.name}`, inner));
  return found;
}
