import { DateTime, type Zone } from "luxon";
import { InputError, once, quoted } from "../../base/index.js";
import { orderShownBy, possibleDays } from "../../model/index.js";
import type { Entry } from "./layout.js";

export interface TimeOptions {
  zone: Zone;
  dateOrder?: "dmy" | "mdy";
  repeatedHour?: "first" | "second";
}

const CLOCK =
  /^(.*?)(?:(?:T|,?\s+)(\d{1,2})[:.](\d\d)(?:[:.](\d\d)(?:[.,](\d+))?)?\s*([ap])?\.?m?\.?\s*(Z|UTC|GMT|(?:UTC|GMT)?[+-]\d\d?(?::?\d\d)?)?)?$/i;

export class TimeReader {
  /** Whether some time had no offset, and so was read in the zone. */
  sawLocalTime = false;
  private readonly daysIn = once(possibleDays);
  private readonly known = new Map<string, number[]>();
  private readonly order: "dmy" | "mdy" | undefined;
  private readonly telling: Entry | undefined;

  constructor(
    entries: Entry[],
    private readonly options: TimeOptions,
  ) {
    this.telling = entries.find(({ time }) => this.orderOf(time));
    this.order = options.dateOrder ?? (this.telling && this.orderOf(this.telling.time));
  }

  private orderOf(time: string) {
    const date = CLOCK.exec(time)?.[1] ?? "";
    return orderShownBy(date, this.daysIn(date));
  }

  /** The instants of one series' entries, which are in file order. */
  instantsOf(entries: Entry[]): number[] {
    const options = entries.map((entry) => {
      if (!this.known.has(entry.time)) this.known.set(entry.time, this.possibleInstants(entry));
      return this.known.get(entry.time) as number[];
    });
    const instants = options.map(([first]) => first as number);
    const newestFirst = (instants[0] as number) > (instants.at(-1) as number);
    // When the clocks go back an hour comes twice, and the rows show where: time seems to step back, or to stand still.
    for (let start = 0, end = 1; start < entries.length; start = end++) {
      if ((options[start] as number[]).length < 2) continue;
      while ((options[end]?.length ?? 0) > 1) end++;
      const run = instants.slice(start, end);
      const turn = run.findIndex((time, i) => i > 0 && (time - (run[i - 1] as number)) * (newestFirst ? -1 : 1) <= 0);
      if (turn < 0 && !this.options.repeatedHour) {
        const { line, time } = entries[start] as Entry;
        throw new InputError(
          `Row ${line}: ${quoted(time)} came twice in ${this.options.zone.name}, as the clocks went back. Pass --repeated-hour first or --repeated-hour second.`,
        );
      }
      for (let i = start; i < end; i++) {
        const isSecond = turn < 0 ? this.options.repeatedHour === "second" : i - start >= turn !== newestFirst;
        instants[i] = options[i]?.[Number(isSecond)] as number;
      }
    }
    return instants;
  }

  private possibleInstants({ line, time: text }: Entry): number[] {
    const problem = (what: string) => new InputError(`Row ${line}: ${quoted(text)} ${what}`);
    // Seconds or milliseconds since 1970.
    if (/^(\d{10}|\d{13})$/.test(text)) return [Number(text.padEnd(13, "0"))];
    const [, date = "", hour = "0", minute = "0", second = "0", fraction = "0", half, offset] = CLOCK.exec(text) ?? [];
    const days = /:/.test(date) ? [] : this.daysIn(date);
    if (!days.length) throw problem("is no time. Write it as 2026-07-01 14:30, with an offset if it has one.");
    if (days.length > 1 && !this.order)
      throw problem(`could be ${days.join(" or ")}. Pass --date-order dmy or --date-order mdy.`);
    if (this.order && (orderShownBy(date, days) ?? this.order) !== this.order) {
      throw problem(
        `is not in the order ${this.order} (--date-order)${this.options.dateOrder ? "" : `, which row ${this.telling?.line} has`}.`,
      );
    }
    const [year, month, day] = (days[days.length > 1 && this.order === "mdy" ? 1 : 0] as string).split("-").map(Number);
    const clock = {
      year,
      month,
      day,
      hour: half && Number(hour) <= 12 ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour),
      minute: Number(minute),
      second: Number(second),
      millisecond: Number(fraction.padEnd(3, "0").slice(0, 3)),
    };
    this.sawLocalTime ||= !offset;
    const zone = offset
      ? `UTC${offset.replace(/^(Z|UTC|GMT)/i, "").replace(/(\d\d)(\d\d)$/, "$1:$2")}`
      : this.options.zone;
    const time = DateTime.fromObject(clock, { zone });
    if (!time.isValid) throw problem("is no time of day.");
    if (time.hour !== clock.hour % 24)
      throw problem(`never came in ${this.options.zone.name}, as the clocks went forward. Check --time-zone.`);
    return time
      .getPossibleOffsets()
      .map((possible) => possible.toMillis())
      .sort((a, b) => a - b);
  }
}
