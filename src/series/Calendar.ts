import { DateTime, Duration, FixedOffsetZone, Info, type Zone } from "luxon";
import { InputError, quoted } from "../base/index.js";

const MAX_INTERVALS = 10_000;
const DAY = 86_400_000;
/** 1970-01-05 was a Monday, so weeks start on Mondays. */
const FIRST_MONDAY = 4;

export function timeZoneNamed(name: string): Zone {
  const zone = /^(utc|z)$/i.test(name) ? FixedOffsetZone.utcInstance : Info.normalizeZone(name);
  if (!zone.isValid || zone.type === "system")
    throw new InputError(`Unknown time zone ${quoted(name)}. Use a name such as Europe/Berlin, or UTC.`);
  return zone;
}

const floorTo = (value: number, step: number) => Math.floor(value / step) * step;

/** Cuts time into intervals that follow the calendar of a time zone. */
export class Calendar {
  private readonly zone: Zone;
  private readonly months: number;
  private readonly days: number;
  private readonly milliseconds: number;
  private day: [number, number] = [0, 0];

  constructor(
    private readonly every: string,
    timeZone: string,
  ) {
    this.zone = timeZoneNamed(timeZone);
    const duration = Duration.fromISO(every);
    const { years, months, weeks, days, hours, minutes, seconds, milliseconds } = duration;
    const rest = (((weeks * 7 + days) * 24 + hours) * 60 + minutes) * 60_000 + seconds * 1000 + milliseconds;
    this.months = years * 12 + months;
    this.days = rest >= DAY ? rest / DAY : 0;
    this.milliseconds = rest >= DAY ? 0 : rest;
    const parts = [this.months, this.days, this.milliseconds].filter((part) => part !== 0);
    if (
      parts.length !== 1 ||
      !parts.every((part) => Number.isInteger(part) && part > 0) ||
      this.months > 12_000 ||
      this.days > 366_000
    ) {
      throw new InputError(
        `\`every\` is ${quoted(every)}; use whole months (P1M), whole days (P1D), or less than a day (PT15M).`,
      );
    }
  }

  /** `to` is not included. */
  checkSpan(from: number, to: number): void {
    const count = Math.ceil((to - from) / (this.months * 30.44 * DAY + this.days * DAY + this.milliseconds));
    if (count > MAX_INTERVALS) {
      throw new InputError(
        `${this.every} makes ${count} intervals here, and the most is ${MAX_INTERVALS}. Take a longer \`every\`, or narrow \`from\` and \`to\`.`,
      );
    }
  }

  intervalAt(time: number): [start: number, end: number] {
    if (!this.milliseconds) return this.longIntervalAt(time, this.days);
    if (time < this.day[0] || time >= this.day[1]) this.day = this.longIntervalAt(time, 1);
    const start = this.day[0] + floorTo(time - this.day[0], this.milliseconds);
    return [start, Math.min(start + this.milliseconds, this.day[1])];
  }

  private longIntervalAt(time: number, days: number): [number, number] {
    const local = new Date(time + this.zone.offset(time) * 60_000);
    if (days) {
      const first = floorTo(Math.floor(local.getTime() / DAY) - FIRST_MONDAY, days) + FIRST_MONDAY;
      return [this.midnight(new Date(first * DAY)), this.midnight(new Date((first + days) * DAY))];
    }
    const first = floorTo(local.getUTCFullYear() * 12 + local.getUTCMonth(), this.months);
    const startOf = (month: number) => this.midnight(new Date(new Date(0).setUTCFullYear(0, month, 1)));
    return [startOf(first), startOf(first + this.months)];
  }

  private lastMidnight: [day: number, instant: number] = [Number.NaN, 0];

  /** One interval's end is the next one's start, and looking up a zone is slow. */
  private midnight(day: Date): number {
    if (day.getTime() !== this.lastMidnight[0]) {
      const date = { year: day.getUTCFullYear(), month: day.getUTCMonth() + 1, day: day.getUTCDate() };
      this.lastMidnight = [day.getTime(), DateTime.fromObject(date, { zone: this.zone }).toMillis()];
    }
    return this.lastMidnight[1];
  }
}
