// IFC has one measure for a temperature and for the difference of two, so only a value's name tells which it is.

import { LRUCache } from "lru-cache";
import type { Unit } from "./unit.js";

const DIFFERENCE =
  /differen[cz]|differential|spreizung|hysteres|accuracy|toleran|deviation|\b(delta|[δ∆]) ?t(emp\w*)?\b|\bd ?t\b|\btemp\w* (delta|rise|drop|diff)\b/;

const wordsOf = (name: string) =>
  name
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
    .replace(/[_.:/-]+/g, " ")
    .toLowerCase();

/** Equal units stay one object, by which a reader finds equal properties. */
const known = new WeakMap<Unit, Unit>();

/** Names come again and again, and there may be any number of them. */
const verdicts = new LRUCache<string, boolean>({ max: 10_000, memoMethod: (name) => DIFFERENCE.test(wordsOf(name)) });

/** A unit as it applies to the property or the series of this name. */
export function unitFor<Given extends Unit | null | undefined>(
  name: string | null | undefined,
  unit: Given,
): Given | Unit {
  if (unit?.siSymbol !== "K" || unit.isDifference || !verdicts.memo(name ?? "")) return unit;
  const difference = known.get(unit) ?? { ...unit, offset: 0, isDifference: true };
  known.set(unit, difference);
  return difference;
}
