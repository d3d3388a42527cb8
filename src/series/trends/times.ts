import { FixedOffsetZone, type Zone } from "luxon";
import { InputError, once, quoted, unique } from "../../base/index.js";
import { orderShownBy } from "../../model/index.js";
import { timeZoneNamed } from "../Calendar.js";
import { DAY_MS, daysOfDate, LEAP_YEAR, type WrittenTime, writtenTimeOf } from "./writtenTimes.js";
import { zoneMeant, zoneWrittenAs } from "./zones.js";

export interface TimeOptions {
  timeZone?: string;
  dateOrder?: "dmy" | "mdy";
  repeatedHour?: "first" | "second";
  year?: number;
}

/** A row's time as it is written, and the zone that its column or its file names. */
export interface TimeCell {
  row: number;
  text: string;
  zone?: string;
}

/** A step back by this much, in dates with no year, is the turn of a year. */
const NEW_YEAR_MS = 300 * DAY_MS;

/** Reads the times of one file. What one row shows of the order of day and month holds for all. */
export class TimeReader {
  /** Whether some time named no zone, and so was read in the one that was given, or in UTC. */
  sawLocalTime = false;
  private readonly given: Zone | undefined;
  private readonly daysIn = once((year: number | undefined) => once((date: string) => daysOfDate(date, year)));
  private readonly zoneIn = once((text: string) => zoneWrittenAs(text) ?? null);
  private readonly offsetsIn = once((zone: Zone) =>
    once((day: number) => unique([-1, 2].map((step) => zone.offset((day + step) * DAY_MS)))),
  );
  private readonly known = new WeakMap<TimeCell, number[]>();
  private readonly order: "dmy" | "mdy" | undefined;
  private readonly telling: TimeCell | undefined;

  constructor(
    cells: readonly TimeCell[],
    private readonly options: TimeOptions,
  ) {
    this.given = options.timeZone ? timeZoneNamed(options.timeZone) : undefined;
    this.telling = options.dateOrder
      ? undefined
      : cells.find(({ text }) => !/^\d{4}/.test(text) && this.orderIn(writtenTimeOf(text)));
    this.order = options.dateOrder ?? (this.telling && this.orderIn(writtenTimeOf(this.telling.text)));
  }

  private orderIn(written: WrittenTime) {
    if ("instant" in written) return undefined;
    const days = this.daysIn(undefined)(written.date);
    if (days.length) return orderShownBy(written.date, days);
    return orderShownBy(`${written.date}/${LEAP_YEAR}`, this.daysIn(LEAP_YEAR)(written.date));
  }

  /** The instants of one series' cells, which are in file order. */
  instantsOf(cells: TimeCell[]): number[] {
    let [year, before] = [this.options.year, -Infinity];
    const choices = cells.map((cell) => {
      let found = this.known.get(cell) ?? this.possibleInstants(cell, year);
      if (year !== undefined && (found[0] as number) < before - NEW_YEAR_MS && this.lacksYear(cell))
        found = this.possibleInstants(cell, ++year);
      if (year === undefined) this.known.set(cell, found);
      before = found[0] as number;
      return found;
    });
    return this.chosenAmong(choices, cells);
  }

  private lacksYear({ text }: TimeCell): boolean {
    const written = writtenTimeOf(text);
    return "date" in written && !this.daysIn(undefined)(written.date).length;
  }

  /** When the clocks go back an hour comes twice, and the rows show where: time seems to step back, or to stand still. */
  private chosenAmong(choices: number[][], cells: TimeCell[]): number[] {
    const instants = choices.map(([first]) => first as number);
    const newestFirst = (instants[0] as number) > (instants.at(-1) as number);
    for (let start = 0, end = 1; start < cells.length; start = end++) {
      if ((choices[start] as number[]).length < 2) continue;
      while ((choices[end]?.length ?? 0) > 1) end++;
      const run = instants.slice(start, end);
      const turn = run.findIndex((time, i) => i > 0 && (time - (run[i - 1] as number)) * (newestFirst ? -1 : 1) <= 0);
      if (turn < 0 && !this.options.repeatedHour)
        throw timeProblem(
          cells[start] as TimeCell,
          "came twice, as the clocks went back. Pass --repeated-hour first or --repeated-hour second.",
        );
      for (let i = start; i < end; i++) {
        const isSecond = turn < 0 ? this.options.repeatedHour === "second" : i - start >= turn !== newestFirst;
        instants[i] = choices[i]?.[Number(isSecond)] as number;
      }
    }
    return instants;
  }

  private dayOf(cell: TimeCell, written: Extract<WrittenTime, { date: string }>, year: number | undefined): string {
    let days = this.daysIn(undefined)(written.date);
    if (!days.length && this.daysIn(LEAP_YEAR)(written.date).length) {
      if (year === undefined) throw timeProblem(cell, "has no year. Pass --year.");
      days = this.daysIn(year)(written.date);
    }
    if (!days.length)
      throw timeProblem(cell, "is no time. Write it as 2026-07-01 14:30, with an offset if it has one.");
    if (days.length > 1 && !this.order)
      throw timeProblem(cell, `could be ${days.join(" or ")}. Pass --date-order dmy or --date-order mdy.`);
    if (this.order && (this.orderIn(written) ?? this.order) !== this.order)
      throw timeProblem(
        cell,
        `is not in the order ${this.order} (--date-order)${this.telling ? `, which row ${this.telling.row} has` : ""}.`,
      );
    return days[days.length > 1 && this.order === "mdy" ? 1 : 0] as string;
  }

  private zoneOf(cell: TimeCell, written: Extract<WrittenTime, { date: string }>, wall: number): Zone {
    const text = written.zone || cell.zone;
    this.sawLocalTime ||= !text;
    if (!text) return this.given ?? FixedOffsetZone.utcInstance;
    const named = this.zoneIn(text);
    if (!named)
      throw timeProblem(
        cell,
        `has ${quoted(text)} for its zone, which is not known. Write an offset, or a name such as Europe/Berlin.`,
      );
    const zone = zoneMeant(named, this.given, wall, written.isAmerican);
    if (!zone) throw timeProblem(cell, `is in ${text}, which several zones are called. Pass --time-zone.`);
    return zone;
  }

  /** Two where the clocks went back. */
  private possibleInstants(cell: TimeCell, year: number | undefined): number[] {
    const written = writtenTimeOf(cell.text);
    if ("instant" in written) return [written.instant];
    const wall = Date.parse(this.dayOf(cell, written, year)) + (written.clock ?? 0);
    if (Number.isNaN(wall)) throw timeProblem(cell, "is no time of day.");
    const zone = this.zoneOf(cell, written, wall);
    const offsets = zone.isUniversal ? [zone.offset(wall)] : this.offsetsIn(zone)(Math.floor(wall / DAY_MS));
    const fitting =
      offsets.length > 1 ? offsets.filter((offset) => zone.offset(wall - offset * 60_000) === offset) : offsets;
    if (!fitting.length)
      throw timeProblem(cell, `never came in ${zone.name}, as the clocks went forward. Check --time-zone.`);
    return fitting.map((offset) => wall - offset * 60_000).sort((a, b) => a - b);
  }
}

const timeProblem = ({ row, text }: TimeCell, what: string) => new InputError(`Row ${row}: ${quoted(text)} ${what}`);
