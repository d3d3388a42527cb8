import { isPresent, quoted } from "../../base/index.js";
import { type Bounds, isWithinBounds, type Scalar } from "../../model/index.js";

/** What an IDS says of a value. All that is given must hold. */
export interface RestrictionTerms {
  /** It is one of these. */
  choices?: string[];
  /** It matches one of these. */
  patterns?: { source: string; matches: (text: string) => boolean }[];
  bounds?: Bounds<string>;
  minLength?: number;
  maxLength?: number;
  totalDigits?: number;
  fractionDigits?: number;
}

const XSD_NUMBER = /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i;
export const xsdNumberIn = (text: string): number => (XSD_NUMBER.test(text) ? Number(text) : Number.NaN);

/** IDS lets two reals differ by a millionth, and by a millionth of the wanted one. */
const isNear = (value: number, wanted: number) =>
  Math.abs(value - wanted) <= (Math.abs(wanted) + 1) * 1e-6 + Math.abs(wanted) * 1e-15 + 1e-18;

const BOUND_WORDS = { gte: "at least", gt: "above", lte: "at most", lt: "below" } as const;
const CHOICES_SHOWN = 8;
const VERDICTS_KEPT = 10_000;

function digitsOf(value: number): { total: number; fraction: number } {
  const [whole = "", fraction = ""] = Math.abs(value)
    .toLocaleString("en-US", { useGrouping: false, maximumSignificantDigits: 15 })
    .split(".");
  return { total: (whole + fraction).replace(/^0+/, "").length, fraction: fraction.length };
}

export class Restriction {
  private readonly choices: ReadonlySet<string> | undefined;
  private readonly verdicts = new Map<string, boolean>();

  constructor(readonly terms: RestrictionTerms) {
    this.choices = terms.choices && new Set(terms.choices);
  }

  /** The one text that it allows, where it says no more than that. */
  get only(): string | undefined {
    return this.choices?.size === 1 && Object.values(this.terms).filter(isPresent).length === 1
      ? this.terms.choices?.[0]
      : undefined;
  }

  /** Whether it names a text outright. */
  lists(text: string): boolean {
    return this.choices?.has(text) ?? false;
  }

  /** An integer equals only what is written as one. */
  allows(value: Scalar, isWhole = false): boolean {
    if (typeof value === "string") return this.allowsText(value);
    const { choices, patterns, bounds, minLength, maxLength } = this.terms;
    if (patterns || minLength !== undefined || maxLength !== undefined) return false;
    if (typeof value === "boolean")
      return !bounds && (!choices || this.lists(String(value)) || this.lists(String(Number(value))));
    const equals = (text: string) =>
      isWhole ? /^\s*[+-]?\d+\s*$/.test(text) && Number(text) === value : isNear(value, xsdNumberIn(text));
    return (choices?.some(equals) ?? true) && this.isWithin(value) && this.hasDigitsOf(value);
  }

  private allowsText(text: string): boolean {
    const { patterns, minLength, maxLength } = this.terms;
    if (this.choices && !this.choices.has(text)) return false;
    const length = minLength === undefined && maxLength === undefined ? 0 : [...text].length;
    if (length < (minLength ?? 0) || length > (maxLength ?? Infinity) || !this.isWithin(text)) return false;
    if (!patterns) return true;
    const verdict = this.verdicts.get(text) ?? patterns.some(({ matches }) => matches(text));
    if (this.verdicts.size < VERDICTS_KEPT) this.verdicts.set(text, verdict);
    return verdict;
  }

  /** Bounds that are no numbers are days or times, which sort as texts. */
  private isWithin(value: string | number): boolean {
    if (!this.terms.bounds) return true;
    return Object.entries(this.terms.bounds).every(([kind, text]) => {
      const bound = xsdNumberIn(text);
      if (Number.isNaN(bound))
        return typeof value === "string" && /^\d/.test(value) && isWithinBounds(value, { [kind]: text });
      return isWithinBounds(typeof value === "string" ? xsdNumberIn(value) : value, { [kind]: bound });
    });
  }

  private hasDigitsOf(value: number): boolean {
    const { totalDigits = Infinity, fractionDigits = Infinity } = this.terms;
    if (totalDigits === Infinity && fractionDigits === Infinity) return true;
    const { total, fraction } = digitsOf(value);
    return total <= totalDigits && fraction <= fractionDigits;
  }

  /** In words that follow "must be". */
  get wording(): string {
    const { choices, patterns, bounds = {}, minLength, maxLength, totalDigits, fractionDigits } = this.terms;
    const more = choices && choices.length > CHOICES_SHOWN ? ` and ${choices.length - CHOICES_SHOWN} more` : "";
    const isExact = minLength !== undefined && minLength === maxLength;
    const parts = [
      choices &&
        `${choices.length > 1 ? "one of " : ""}${choices.slice(0, CHOICES_SHOWN).map(quoted).join(", ")}${more}`,
      patterns &&
        `of the pattern ${patterns
          .slice(0, CHOICES_SHOWN)
          .map(({ source }) => source.slice(0, 200))
          .join(" or ")}`,
      ...Object.entries(BOUND_WORDS).map(([kind, words]) => kind in bounds && `${words} ${bounds[kind as "gt"]}`),
      minLength !== undefined && `${isExact ? "" : "at least "}${minLength} characters long`,
      maxLength !== undefined && !isExact && `at most ${maxLength} characters long`,
      totalDigits !== undefined && `of at most ${totalDigits} digits`,
      fractionDigits !== undefined && `of at most ${fractionDigits} decimals`,
    ];
    return parts.filter(Boolean).join(" and ") || "anything";
  }

  /** As the name of a class, a set or a property. */
  get asName(): string {
    return this.only ?? `(${this.wording})`;
  }
}
