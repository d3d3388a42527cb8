import { InputError, quoted } from "../../base/index.js";
import { decimalSignIn, numberIn, numberPartsOf } from "../../read/index.js";
import type { Entry } from "./layout.js";

const NO_VALUE = /^(|-+|–|nan|null|none|n\/?a|#n\/a|no ?data)$/i;
const STATES = new Map([
  ["true", 1],
  ["on", 1],
  ["false", 0],
  ["off", 0],
]);

/** Settles the file's decimal sign, and gives a function that reads a value; undefined for a gap. */
export function numberReader(
  entries: Entry[],
  delimiter: string,
  given?: string,
): (entry: Entry) => { value: number; unit?: string } | undefined {
  const signOf = ({ value }: Entry) => decimalSignIn(numberPartsOf(value)?.digits ?? "");
  const telling = entries.find((entry) => signOf(entry) === "." || signOf(entry) === ",");
  // A comma-separated file with 1.234 comes from a place that writes decimal points.
  const unclear = entries.find(
    (entry) => signOf(entry) === "either" && (delimiter !== "," || entry.value.includes(",")),
  );
  if (!given && !telling && unclear) {
    throw new InputError(
      `Row ${unclear.line}: ${quoted(unclear.value)} could have a decimal or a thousands separator. Pass --decimal . or --decimal ,`,
    );
  }
  const decimal = given ?? (telling && signOf(telling)) ?? ".";
  return ({ line, value: text }) => {
    if (NO_VALUE.test(text)) return undefined;
    const { digits = "?", unit } = numberPartsOf(text) ?? {};
    const value = STATES.get(text.toLowerCase()) ?? numberIn(digits, decimal);
    if (!Number.isFinite(value))
      throw new InputError(
        `Row ${line}: ${quoted(text)} is no number with "${decimal}" as its decimal sign (--decimal).`,
      );
    return { value, unit };
  };
}
