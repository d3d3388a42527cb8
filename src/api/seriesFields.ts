import { Connection, Cursors, isNumber, type PageArgs } from "../search/index.js";
import { Calendar, type CopInterval, type Span, type TimeSeries } from "../series/index.js";
import type { Fields } from "./context.js";

const MAX_READINGS_PAGE = 10_000;

type InUnit = { unit?: string | null };

const timeSeries: Fields<TimeSeries> = {
  count: (series) => series.count(),
  start: (series) => series.start(),
  end: async (series) => (await series.latest())?.time,
  latest: (series, { unit }: InUnit) => series.latest(unit),
  readings(series, args: PageArgs & Span & InUnit, { reader }) {
    const cursors = new Cursors(() => ["readings", series.id], args, MAX_READINGS_PAGE);
    const after = cursors.after(isNumber);
    const from =
      after === undefined ? args.from : Math.min(Math.max(after + 1, args.from ?? -Infinity), args.to ?? Infinity);
    series.converterTo(args.unit);
    return new Connection(
      cursors,
      () => series.count(args),
      async () => {
        const found = await series.readings({ from, to: args.to }, args.first + 1, args.unit);
        reader.budget.chargeObjects(found.length);
        return {
          nodes: found.slice(0, args.first),
          hasNextPage: found.length > args.first,
          positionOf: (index) => found[index]?.time ?? null,
        };
      },
    );
  },
  intervals: (series, args: Span & InUnit & { every: string; timeZone: string }) =>
    series.intervals(new Calendar(args.every, args.timeZone), args, series.converterTo(args.unit)),
};

const copInterval: Fields<CopInterval> = {
  complete: ({ missing }) => !missing.length,
  missing: ({ missing }, _, { reader }) => reader.entities(missing),
};

export const seriesFields = { TimeSeries: timeSeries, CopInterval: copInterval };
