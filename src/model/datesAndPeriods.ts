import { DateTime, Duration } from "luxon";
import { type Json, once, searchText } from "../base/index.js";
import { tryParseUnit } from "../standard/index.js";
import type { PropertyFact } from "./property.js";

const MONTHS = [
  "jan",
  "feb|fev",
  "mar|mrz|maa|mrt",
  "apr|avr|abr",
  "may|mai|mei",
  "jun|juin",
  "jul|juil",
  "aug|aou|ago",
  "sep",
  "oct|okt",
  "nov",
  "dec|dez|dic",
].map((names) => new RegExp(`^(${names})`));

const LANGUAGES = "de fr es it pt nl sv da nb fi pl cs sk hu ro tr ru uk el".split(" ");

/** Every way in which these languages write a month. A word that two of them use for different months is 0. */
const monthsByWord = once((_: undefined) => {
  const months = new Map<string, number>();
  for (const language of LANGUAGES) {
    for (const options of [
      { month: "long" },
      { month: "short" },
      { month: "long", day: "numeric" },
      { month: "short", day: "numeric" },
    ] as const) {
      const format = new Intl.DateTimeFormat(language, { ...options, timeZone: "UTC" });
      for (let month = 1; month <= 12; month++) {
        const word = searchText(
          format.formatToParts(Date.UTC(2000, month - 1, 15)).find(({ type }) => type === "month")?.value ?? "",
        ).replace(".", "");
        months.set(word, (months.get(word) ?? month) === month ? month : 0);
      }
    }
  }
  return months;
});

const ENGLISH =
  /^(jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t|tember)?|oct(ober)?|nov(ember)?|dec(ember)?)$/;

const monthNumber = (word: string) =>
  (ENGLISH.test(word) ? undefined : monthsByWord(undefined).get(word)) ??
  MONTHS.findIndex((pattern) => pattern.test(word)) + 1;

/** The days that a text could mean, as YYYY-MM-DD: none, one, or two for 03/04/2021. */
export function possibleDays(written: string): string[] {
  const text = searchText(written)
    .trim()
    .replace(/(?<=\d)[t\s,]+\d{1,2}:\d\d.*$/, "")
    .replace(/(?<=\d)(st|nd|rd|th)\b/, "")
    .replace(/(?<=-\d\d)(z|[+-]\d\d:\d\d)$/, "");
  const parts =
    /^(\d{4})(\d\d)(\d\d)$/.exec(text)?.slice(1) ??
    text.match(/\d+|\p{L}+/gu)?.filter((part) => /\d/.test(part) || monthNumber(part)) ??
    [];
  if (parts.length !== 3) return [];
  const [a = "", b = "", c = ""] = parts;
  // Dots always put the day first; slashes and hyphens do not say.
  const orders =
    a.length === 4
      ? [[a, b, c]]
      : /\D/.test(a)
        ? [[c, a, b]]
        : /\D/.test(b) || text.includes(".")
          ? [[c, b, a]]
          : [
              [c, b, a],
              [c, a, b],
            ];
  const days = orders.map(([year = "", month = "", day = ""]) => {
    const fullYear = year.length === 2 ? Number(year) + (Number(year) < 70 ? 2000 : 1900) : Number(year);
    if (![2, 4].includes(year.length) || !/^\d\d?$/.test(day) || month.length > 12 || Number.isNaN(fullYear))
      return null;
    return DateTime.utc(fullYear, Number(month) || monthNumber(month), Number(day)).toISODate();
  });
  return [...new Set(days.filter((day) => day !== null))];
}

export interface Period {
  months: number;
  days: number;
}

const PERIOD_WORDS: [RegExp, Period][] = [
  [/^(y|yrs?|years?|a|jahren?|jahr|jaar|ans?|anos?|anni|ar)$/, { months: 12, days: 0 }],
  [/^(m|mos?|mths?|months?|monate?n?|maand(en)?|mois|mes(es)?)$/, { months: 1, days: 0 }],
  [/^(w|wks?|weeks?|wochen?)$/, { months: 0, days: 7 }],
  [/^(d|days?|tage?n?|dag(en)?|jours?)$/, { months: 0, days: 1 }],
  [/^(h|hrs?|hours?)$/, { months: 0, days: 1 / 24 }],
];

function periodFromText(text: string, bareUnit: string): Period | null {
  const iso = Duration.fromISO(text.trim().toUpperCase());
  if (iso.isValid) return { months: iso.years * 12 + iso.months, days: iso.weeks * 7 + iso.days + iso.hours / 24 };
  const plain = searchText(/^\s*[\d.,]+\s*$/.test(text) ? `${text} ${bareUnit}` : text).replace(
    /(?<=\d),(?=\d{3}\b)/g,
    "",
  );
  const terms = [...plain.matchAll(/(\d+(?:[.,]\d+)?)\)?[\s-]*([a-z]+)/g)].map(([, amount = "", word = ""]) => ({
    amount: Number(amount.replace(",", ".")),
    unit: PERIOD_WORDS.find(([pattern]) => pattern.test(word))?.[1],
  }));
  // "1 year 6 months" adds up; "1 year parts, 5 years compressor" is no single period.
  if (!terms.length || new Set(terms.map(({ unit }) => unit)).size < terms.length || terms.some(({ unit }) => !unit))
    return null;
  const total = (part: keyof Period) => terms.reduce((sum, { amount, unit }) => sum + amount * (unit?.[part] ?? 0), 0);
  return { months: total("months"), days: total("days") };
}

/** A duration in any of its spellings; a bare number is in `bareUnit`. Null for none, or for less than a day. */
export function periodOf(fact: PropertyFact, bareUnit = "years"): Period | null {
  const bounds = fact.kind === "BOUNDED" ? (fact.value as Record<string, Json>) : null;
  const value = bounds ? (bounds.setPoint ?? bounds.lower ?? bounds.upper) : [fact.value].flat()[0];
  if (typeof value !== "number" && typeof value !== "string") return null;
  const seconds = fact.unit?.siSymbol === "s" ? fact.unit.factor : fact.unit && tryParseUnit(fact.unit.symbol)?.factor;
  let period = periodFromText(String(value).slice(0, 200), bareUnit);
  if (typeof value === "number" && seconds) {
    const days = (value * seconds) / 86_400;
    const months = days / (365.25 / 12);
    // Files define a year as 365, 365.24 or 365.25 days; whole months are meant.
    period =
      Math.abs(months - Math.round(months)) < months / 500
        ? { months: Math.round(months), days: 0 }
        : { months: 0, days };
  }
  const length = period ? period.months * 30 + period.days : 0;
  return length >= 1 && length < 400_000 && !(Number(value) < 0) ? period : null;
}

export const yearsIn = ({ months, days }: Period): number => Number((months / 12 + days / 365.25).toFixed(4));

export function dayAfter(day: string, { months, days }: Period): string | undefined {
  const whole = Math.floor(months);
  const end = DateTime.fromISO(day, { zone: "utc" }).plus({
    months: whole,
    days: Math.round(days + (months - whole) * 30),
  });
  return end.year <= 9999 ? (end.toISODate() ?? undefined) : undefined;
}

/** What people and exporters write where they have no value. Revit's COBie templates repeat the property's name. */
export function isPlaceholder({ name, value }: Pick<PropertyFact, "name" | "value">): boolean {
  const item = Array.isArray(value) ? value[0] : value;
  if (typeof item !== "string") return item === null || item === undefined;
  const text = item.trim();
  return (
    text === name ||
    /^(|n\.?\/?a\.?|none|null|nil|tb[acd]|unknown|unset|undefined|notdefined|not (defined|applicable|available|known)|<.*>|[-–—?.]+|1900-\d\d-\d\d.*)$/i.test(
      text,
    )
  );
}

/** As YYYY-MM-DD. Date.parse takes 31 February for 3 March. */
export const isDay = (text: string) =>
  /^\d{4}-\d\d-\d\d$/.test(text) &&
  (Number(text.slice(8)) < 29 ? !Number.isNaN(Date.parse(text)) : new Date(text).toJSON()?.startsWith(text));

/** Whether a day that can be read only one way has its day first. */
export function orderShownBy(date: string, [day, other]: string[]): "dmy" | "mdy" | undefined {
  const [first, second] = /^(\d\d?)[/-](\d\d?)[/-]/.exec(date)?.slice(1).map(Number) ?? [];
  return day && !other && first !== second ? (first === Number(day.slice(8)) ? "dmy" : "mdy") : undefined;
}
