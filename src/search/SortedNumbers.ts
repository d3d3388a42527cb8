import { type EntityKey, firstIndexWhere } from "../base/index.js";
import { type Bounds, isWithinBounds, type Property, storedSiOf, type ValueTest } from "../model/index.js";

/** Entities in the order of a number that each has, so that a range of them is found without looking at the rest. */
export class SortedNumbers {
  private readonly keys: EntityKey[];
  private readonly numbers: number[];

  constructor(keys: readonly EntityKey[], numbers: readonly number[]) {
    const numberAt = (index: number) => numbers[index] as number;
    const order = [...numbers.keys()].sort((a, b) => numberAt(a) - numberAt(b));
    this.keys = order.map((index) => keys[index] as EntityKey);
    this.numbers = order.map(numberAt);
  }

  within({ gt, gte, lt, lte }: Bounds): EntityKey[] {
    const first = (isPast: (value: number) => boolean) =>
      firstIndexWhere(this.numbers.length, (index) => isPast(this.numbers[index] as number));
    return this.keys.slice(
      first((value) => isWithinBounds(value, { gt, gte })),
      first((value) => !isWithinBounds(value, { lt, lte })),
    );
  }
}

/** The bounds of a test that compares numbers in SI and does nothing else. */
export const siBoundsOf = (test: ValueTest): Bounds | undefined =>
  test.is === "range" && !test.asWritten && Object.values(test.bounds).every((bound) => typeof bound !== "string")
    ? test.bounds
    : undefined;

type PropertiesByKey = ReadonlyMap<EntityKey, Property[]>;

const sortedOverrides = new WeakMap<PropertiesByKey, { sorted: SortedNumbers; others: EntityKey[] }>();

/** Of the entities whose edits give them some properties, all that could have one within bounds. */
export function overriddenWithin(overrides: PropertiesByKey, bounds: Bounds): EntityKey[] {
  let known = sortedOverrides.get(overrides);
  if (!known) {
    const [keys, numbers, others]: [EntityKey[], number[], EntityKey[]] = [[], [], []];
    for (const [key, [only, ...more]] of overrides) {
      const number = only && !more.length ? storedSiOf(only.fact) : null;
      (typeof number === "number" ? keys : others).push(key);
      if (typeof number === "number") numbers.push(number);
    }
    known = { sorted: new SortedNumbers(keys, numbers), others };
    sortedOverrides.set(overrides, known);
  }
  return known.sorted.within(bounds).concat(known.others);
}
