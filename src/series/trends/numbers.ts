import { InputError, quoted } from "../../base/index.js";
import type { Entry } from "./layout.js";

const NO_VALUE = /^(|-+|–|nan|null|none|n\/?a|#n\/a|no ?data)$/i;
const STATES = new Map([
  ["true", 1],
  ["on", 1],
  ["false", 0],
  ["off", 0],
]);

/** Groups of digits may be set apart by spaces or apostrophes, and a unit may follow. */
function partsOf(text: string): { digits: string; unit?: string } | undefined {
  const plain = text
    .replace(/^'/, "")
    .replace("−", "-")
    .replace(/(?<=\d)[\s'’](?=\d{3})/g, "")
    .replace(/^\(([\d.,]+)\)$|^([\d.,]+)-$/, "-$1$2");
  const [, digits, unit] = /^([+-]?[\d.,]*\d[.,]?(?:e[+-]?\d+)?)\s*([^\d\s.,:+-].*)?$/i.exec(plain) ?? [];
  return digits ? { digits, unit } : undefined;
}

/** The decimal sign that a number shows; "either" for one such as 1.234. */
function signIn(digits: string): "." | "," | "either" | undefined {
  const signs = digits.match(/[.,]/g) as ("." | ",")[] | null;
  const last = signs?.at(-1);
  if (!signs || !last) return undefined;
  if (signs.length > 1) return signs[0] !== last ? last : last === "." ? "," : ".";
  return /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/.test(digits) ? "either" : last;
}

/** Settles the file's decimal sign, and gives a function that reads a value; undefined for a gap. */
export function numberReader(
  entries: Entry[],
  delimiter: string,
  given?: string,
): (entry: Entry) => { value: number; unit?: string } | undefined {
  const signOf = ({ value }: Entry) => signIn(partsOf(value)?.digits ?? "");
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
  const form =
    decimal === "."
      ? /^[+-]?(\d*|\d{1,3}(,\d{2,3})*,\d{3})(\.\d*)?(e.*)?$/i
      : /^[+-]?(\d*|\d{1,3}(\.\d{3})+)(,\d*)?(e.*)?$/i;
  return ({ line, value: text }) => {
    if (NO_VALUE.test(text)) return undefined;
    const { digits = "?", unit } = partsOf(text) ?? {};
    const value =
      STATES.get(text.toLowerCase()) ??
      (form.test(digits) ? Number(digits.replaceAll(decimal === "." ? "," : ".", "").replace(",", ".")) : Number.NaN);
    if (!Number.isFinite(value))
      throw new InputError(
        `Row ${line}: ${quoted(text)} is no number with "${decimal}" as its decimal sign (--decimal).`,
      );
    return { value, unit };
  };
}
