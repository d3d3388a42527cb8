import type { Json } from "../base/index.js";
import type { PropertyFact } from "./property.js";

const numbers = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 10 });

/** A value for display, with its unit: `1,250 kW`. */
export function displayText(fact: PropertyFact): string | null {
  const { value, unit, kind } = fact;
  // Years and serial numbers are written as integers, and take no separators.
  const plain = (item: Json | undefined) =>
    typeof item === "number" && (unit || !Number.isInteger(item)) ? numbers.format(item) : String(item);
  const withUnit = (text: string) => (unit?.symbol ? `${text} ${unit.symbol}` : text);
  if (kind === "COMPLEX")
    return fact.members?.map((member) => `${member.name}: ${displayText(member) ?? ""}`).join("; ") || null;
  if (value === null) return null;
  if (typeof value !== "object") return typeof value === "number" ? withUnit(plain(value)) : String(value);
  if (Array.isArray(value)) return value.length ? withUnit(value.map(plain).join(", ")) : null;
  const { lower, upper, setPoint, defining, defined } = value;
  if (Array.isArray(defining) && Array.isArray(defined)) {
    return defining.map((item, i) => `${plain(item)}: ${withUnit(plain(defined[i] ?? null))}`).join("; ") || null;
  }
  const range =
    lower !== null && upper !== null
      ? `${plain(lower)} to ${plain(upper)}`
      : lower !== null
        ? `at least ${plain(lower)}`
        : upper !== null
          ? `at most ${plain(upper)}`
          : null;
  if (setPoint === null) return range && withUnit(range);
  return range ? `${withUnit(plain(setPoint))} (${withUnit(range)})` : withUnit(plain(setPoint));
}
