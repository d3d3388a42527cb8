import { groupBy, InputError } from "../../base/index.js";
import { decodeText, encodingOf } from "../../read/index.js";
import { entriesOf, type SeriesLabel } from "./layout.js";
import { numberReader } from "./numbers.js";
import { type TimeOptions, TimeReader } from "./times.js";

export interface CsvOptions extends TimeOptions {
  encoding?: string;
  decimal?: string;
}

export interface CsvSeries extends SeriesLabel {
  readings: { time: number; value: number }[];
}

/** Reads a building management system's export. What could mean two things is an error that names the row and the flag. */
export function readCsv(
  bytes: Buffer,
  options: CsvOptions,
): { series: CsvSeries[]; gaps: number; sawLocalTime: boolean; encoding: string } {
  const encoding = options.encoding ?? encodingOf(bytes);
  const { entries, delimiter } = entriesOf(decodeText(bytes, encoding));
  const numberOf = numberReader(entries, delimiter, options.decimal);
  const times = new TimeReader(entries, options);
  const series: CsvSeries[] = [];
  let gaps = 0;
  for (const [point, all] of groupBy(entries, (entry) => entry.point)) {
    // A row with a time and no value still shows where the clocks went back.
    const own = all.filter((entry) => entry.time || numberOf(entry));
    const instants = times.instantsOf(own);
    const found = own.flatMap((entry, i) => {
      const number = numberOf(entry);
      return number ? [{ ...number, time: instants[i] as number }] : [];
    });
    gaps += own.length - found.length;
    for (const [unit, alike] of groupBy(found, (reading) => reading.unit ?? point.unit)) {
      series.push({ ...point, unit, readings: alike.map(({ time, value }) => ({ time, value })) });
    }
  }
  if (!series.length) throw new InputError("The file holds no readings below its header.");
  return { series, gaps, sawLocalTime: times.sawLocalTime, encoding };
}
