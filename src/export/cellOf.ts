import { isPresent, type Json, type PromiseOrValue, whenReady } from "../base/index.js";
import type { Reader } from "../building/index.js";
import type { NumberRange, PropertyFact } from "../model/index.js";
import { convertedRange, displayText, numberOfFact, rangeOfFact } from "../model/index.js";
import { pathReader, type ValuePath } from "../search/index.js";
import { converter, dimensionOf, parseUnit, type Unit } from "../standard/index.js";
import type { Entity } from "../store/index.js";
import type { Cell } from "./table.js";

/** Its number; with none, its text. */
function rangeIn(fact: PropertyFact, unit: Unit): Json {
  const [number, convert] = [numberOfFact(fact), converter(fact.unit, unit)];
  return number === null
    ? displayText({ ...fact, unit, value: { ...convertedRange(rangeOfFact(fact) as NumberRange, convert) } })
    : convert(number);
}

/** As written, unless a unit is asked for. A number that does not fit that unit is shown with its own. */
export function valuesOfFact(fact: PropertyFact, unit?: Unit): Json[] {
  if (unit && rangeOfFact(fact) && dimensionOf(unit) === dimensionOf(fact.unit)) return [rangeIn(fact, unit)];
  const items = Array.isArray(fact.value) ? fact.value : [fact.value];
  const misfit = unit && dimensionOf(unit) !== dimensionOf(fact.unit) && items.some((item) => typeof item === "number");
  if (misfit || ["BOUNDED", "TABLE", "COMPLEX"].includes(fact.kind)) return [displayText(fact)];
  return items.map((item) => (unit && typeof item === "number" ? converter(fact.unit, unit)(item) : item));
}

/** Several values share one cell, with commas between them. */
export function cellFrom(values: (Json | undefined)[]): Cell {
  const present = values.filter(isPresent);
  return present.length > 1 || typeof present[0] === "object" ? present.join(", ") : (present[0] ?? null);
}

export function cellReader(reader: Reader, path: ValuePath): (entity: Entity) => PromiseOrValue<Cell> {
  const unit = path.unit === undefined ? undefined : parseUnit(path.unit);
  const valuesOf = pathReader(reader, path, (fact) => valuesOfFact(fact, unit));
  return (entity) => whenReady(valuesOf(entity), cellFrom);
}
