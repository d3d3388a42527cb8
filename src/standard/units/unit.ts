/** si = value × factor + offset. */
export interface Unit {
  symbol: string;
  /** The coherent SI unit, which also names the dimension; "" for a ratio, null where nothing converts. */
  siSymbol: string | null;
  factor: number | null;
  offset: number | null;
  /** Set for a difference of temperatures, which converts with no offset. */
  isDifference?: true;
}

/** A unit such as a currency or the decibel. */
export const unconvertible = (symbol: string): Unit => ({ symbol, siSymbol: null, factor: null, offset: null });

/** Equal for units that convert into each other. */
export const dimensionOf = (unit: Unit | null | undefined): string =>
  unit ? (unit.siSymbol ?? `~${unit.symbol}`) : "";

/** The unit that `toSi` gives for a dimension; null for plain numbers. */
export const baseSymbolOf = (dimension: string): string | null => dimension.replace(/^~/, "") || null;

export const describeDimension = (dimension: string): string => baseSymbolOf(dimension) ?? "no unit";

/** Drops the binary noise of a conversion, so that 0.1 + 0.2 reads as 0.3. */
export const tidy = (value: number): number => (Number.isInteger(value) ? value : Number(value.toPrecision(15)));

/** A unit that does not convert leaves the number as it is. */
export function toSi(value: number, unit: Unit | null | undefined): number {
  if (!unit || unit.factor === null || (unit.factor === 1 && !unit.offset)) return value;
  return tidy(value * unit.factor + (unit.offset ?? 0));
}

export function fromSi(si: number, unit: Unit | null | undefined): number {
  if (!unit || unit.factor === null) return si;
  // Subtracting an offset leaves noise that is large beside a result near zero.
  if (unit.offset) return Number(((si - unit.offset) / unit.factor).toFixed(10));
  return tidy(si / unit.factor);
}

export class UnitError extends Error {}

/** A function from numbers in one unit to numbers in another. */
export function converter(from: Unit | null | undefined, to: Unit | null | undefined): (value: number) => number {
  if (dimensionOf(from) !== dimensionOf(to)) {
    const [source, target] = [from, to].map((unit) => unit?.symbol || "a plain number");
    const hint = dimensionOf(from)
      ? `Use a unit that converts to ${describeDimension(dimensionOf(from))}.`
      : "Leave the unit out.";
    throw new UnitError(`Cannot convert ${source} to ${target}. ${hint}`);
  }
  if (from && to && (from.isDifference || to.isDifference) && (from.offset || to.offset))
    return converter({ ...from, offset: 0 }, { ...to, offset: 0 });
  if ((from?.factor ?? 1) === (to?.factor ?? 1) && (from?.offset ?? 0) === (to?.offset ?? 0)) return (value) => value;
  return (value) => fromSi(toSi(value, from), to);
}
