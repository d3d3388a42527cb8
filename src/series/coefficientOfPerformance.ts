import type { EntityKey } from "../base/index.js";

/** Means by the start of their interval, in SI. */
export type Means = ReadonlyMap<number, number>;

/** What a part or a port takes in. */
export interface Meter {
  key: EntityKey;
  means: Means;
}

export interface PlantMeans {
  stated: Means;
  capacity: Means;
  ownPower: Means;
  partPowers: Meter[];
  /** Already as power: flow times heating value. */
  fuelPowers: Meter[];
}

export interface CopInterval {
  start: number;
  value: number;
  basis: "STATED" | "ELECTRIC" | "FUEL";
  /** The meters that belong in the sum, and have no reading in the interval. */
  missing: EntityKey[];
}

function sumAt(all: Meter[], start: number): number | undefined {
  const found = all.flatMap(({ means }) => means.get(start) ?? []);
  return found.length ? found.reduce((sum, mean) => sum + mean) : undefined;
}

/** Heat removed over energy put in. An interval with no input, or none above zero, is left out. */
export function coefficientOfPerformance({
  stated,
  capacity,
  ownPower,
  partPowers,
  fuelPowers,
}: PlantMeans): CopInterval[] {
  const starts = [...new Set([...stated.keys(), ...capacity.keys()])].sort((a, b) => a - b);
  return starts.flatMap((start): CopInterval[] => {
    const value = stated.get(start);
    if (value !== undefined) return [{ start, value, basis: "STATED", missing: [] }];
    const inputs = [
      ["ELECTRIC", ownPower.get(start) ?? sumAt(partPowers, start), ownPower.has(start) ? [] : partPowers],
      ["FUEL", sumAt(fuelPowers, start), fuelPowers],
    ] as const;
    const [basis, input, summed = []] = inputs.find(([, power]) => power !== undefined && power > 0) ?? [];
    const missing = summed.filter(({ means }) => !means.has(start)).map(({ key }) => key);
    return basis && input ? [{ start, value: (capacity.get(start) as number) / input, basis, missing }] : [];
  });
}
