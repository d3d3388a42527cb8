/** Means by the start of their interval, in SI. */
export type Means = ReadonlyMap<number, number>;

export interface PlantMeans {
  stated: Means;
  capacity: Means;
  ownPower: Means;
  partPowers: Means[];
  /** Already as power: flow times heating value. */
  fuelPowers: Means[];
}

export interface CopInterval {
  start: number;
  value: number;
  basis: "STATED" | "ELECTRIC" | "FUEL";
}

function sumAt(all: Means[], start: number): number | undefined {
  const found = all.flatMap((means) => means.get(start) ?? []);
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
    if (value !== undefined) return [{ start, value, basis: "STATED" }];
    const inputs = [
      ["ELECTRIC", ownPower.get(start) ?? sumAt(partPowers, start)],
      ["FUEL", sumAt(fuelPowers, start)],
    ] as const;
    const [basis, input] = inputs.find(([, power]) => power !== undefined && power > 0) ?? [];
    return basis && input ? [{ start, value: (capacity.get(start) as number) / input, basis }] : [];
  });
}
