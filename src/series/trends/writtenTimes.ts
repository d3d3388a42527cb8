import { possibleDays } from "../../model/index.js";

/** A time taken apart, with nothing settled that needs the rest of the file. */
export type WrittenTime =
  | { instant: number }
  | {
      /** Not yet read, since its order or its year may be open. */
      date: string;
      /** Since midnight; undefined where no time of day is written, and NaN for one that there is not. */
      clock: number | undefined;
      zone: string;
      isAmerican: boolean;
    };

export const DAY_MS = 86_400_000;
/** Excel counts days from the end of 1899. These are the years from 1954 to 2119. */
const SERIALS = { least: 20_000, most: 80_000, of1970: 25_569 };
const CLOCK = String.raw`(\d{1,2})[:.h](\d\d)(?:[:.](\d\d)(?:[.,:](\d+))?)?(?:\s*([ap])\.? ?m?\.?(?![a-z]))?(?:\s*uhr)?`;
const DATE_FIRST = new RegExp(
  String.raw`^(.*?[^\s,])(?:(?<=\d)T|\s+(?:-|at|um|à)\s+|,?\s+|[_,])${CLOCK}(?![\d.:])\s*(.*)$`,
  "i",
);
const CLOCK_FIRST = new RegExp(String.raw`^(?=\d\d?:)${CLOCK},?\s+(.*\d.*)$`, "i");
const CLOCK_ALONE = new RegExp(`^(?=\\d\\d?[:h])${CLOCK}\\s*\\D*(?:[+-][\\d:]+)?$`, "i");
const COMPACT = /^((?:19|20)\d{6})[T _-]?(\d\d)(\d\d)(\d\d)?(?:\.(\d+))?\s*(\D.*)?$/i;

export const isClockAlone = (text: string): boolean => CLOCK_ALONE.test(text);

function clockOf([hour = "0", minute = "0", second = "0", fraction = "0", half]: (string | undefined)[]): number {
  const hours = half && Number(hour) <= 12 ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour);
  const clock =
    ((hours * 60 + Number(minute)) * 60 + Number(second)) * 1000 + Number(fraction.padEnd(3, "0").slice(0, 3));
  // A simulation ends its day at 24:00.
  return Number(minute) < 60 && Number(second) < 60 && clock <= DAY_MS ? clock : Number.NaN;
}

/** A fraction of a day is good for whole seconds. */
export const wallOfSerial = (serial: number): number => Math.round((serial - SERIALS.of1970) * 86_400) * 1000;

function numericTime(text: string): WrittenTime | undefined {
  const [, whole, fraction = ""] = /^(\d+)(?:[.,](\d+))?$/.exec(text) ?? [];
  if (!whole) return undefined;
  // Seconds since 1970, or a thousandth, a millionth or a billionth of them.
  if ([10, 13, 16, 19].includes(whole.length))
    return { instant: Number((whole + fraction).padEnd(13, "0").slice(0, 13)) };
  const serial = Number(`${whole}.${fraction}`);
  if (serial < SERIALS.least || serial > SERIALS.most) return undefined;
  const wall = wallOfSerial(serial);
  return {
    date: new Date(wall).toISOString().slice(0, 10),
    clock: fraction ? wall % DAY_MS : undefined,
    zone: "",
    isAmerican: false,
  };
}

export function writtenTimeOf(text: string): WrittenTime {
  const compact = /^\d{13}$|^\d{10}$/.test(text) ? null : COMPACT.exec(text);
  if (compact)
    return {
      date: compact[1] as string,
      clock: clockOf(compact.slice(2, 6)),
      zone: compact[6] ?? "",
      isAmerican: false,
    };
  const numeric = numericTime(text);
  if (numeric) return numeric;
  const turned = CLOCK_FIRST.exec(text);
  if (turned)
    return { date: turned[6] as string, clock: clockOf(turned.slice(1, 6)), zone: "", isAmerican: Boolean(turned[5]) };
  const [, date, ...parts] = DATE_FIRST.exec(text) ?? [];
  if (!date) return { date: text, clock: undefined, zone: "", isAmerican: false };
  // `Wed Jul 1 10:00:00 EDT 2026` has its year last.
  const [, zone = parts[5] ?? "", year = ""] = /^([A-Z]*) ?\b(\d{4})$/.exec(parts[5] ?? "") ?? [];
  return { date: `${date} ${year}`.trim(), clock: clockOf(parts), zone, isAmerican: Boolean(parts[4]) };
}

/** A weekday may be spelt as a month is in another language, so the date is also tried without its first word. */
export function daysOfDate(date: string, year?: number): string[] {
  // A word after the year would be passed over, and may be a time of day or a zone that was not understood.
  if (date.includes(":") || date.length > 60 || (year === undefined && !/\d ?[.日일гr]*$/.test(date))) return [];
  const separator = /[/.-]/.exec(date)?.[0] ?? " ";
  const whole =
    year === undefined ? date : /^\d{4}\D/.test(date) ? "" : `${date.replace(/\.$/, "")}${separator}${year}`;
  const days = possibleDays(whole);
  return days.length ? days : possibleDays(whole.replace(/^\p{L}+\.?,?\s+/u, ""));
}

/** Any year with a 29 February. */
export const LEAP_YEAR = 2000;

/** A bare number, or a day with no year, passes only under a heading that says it is a time. */
export function looksLikeTime(text: string, isExpected: boolean): boolean {
  if (!/\d/.test(text) || text.length > 120 || (!isExpected && /^[\d.,]*$/.test(text) && !/\..*\./.test(text)))
    return false;
  const written = writtenTimeOf(text);
  if ("instant" in written) return true;
  // A name such as 1-2-34 reads as a date too.
  if (!isExpected && written.clock === undefined && !/\d{4}|\/.*\//.test(written.date)) return false;
  return (
    daysOfDate(written.date).length > 0 ||
    ((isExpected || written.clock !== undefined) && daysOfDate(written.date, LEAP_YEAR).length > 0)
  );
}
