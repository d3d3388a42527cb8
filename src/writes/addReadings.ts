import { groupBy, InputError, quoted } from "../base/index.js";
import { entityNamed, type Reader } from "../building/index.js";
import { sortedReadings } from "../model/index.js";
import { seriesOf, subjectOf, type TimeSeries } from "../series/index.js";
import { converter, parseUnit, type Unit, UnitError } from "../standard/index.js";
import { type Database, type Entity, type SeriesWrite, writeReadings } from "../store/index.js";

export interface SeriesInput {
  subject: string;
  set: string;
  name: string;
  unit?: string | null;
  readings: { time: number; value: number }[];
}

interface Checked extends SeriesInput {
  position: number;
  entity: Entity;
  given: Unit | undefined;
  known: TimeSeries | undefined;
}

const MAX_NAME = 255;

/** Names the item of `series` that a mistake is in. */
function inItem(position: number, error: unknown): unknown {
  if (error instanceof UnitError)
    return new InputError(error.message, "WRONG_UNIT", ["series", String(position), "unit"]);
  return error instanceof InputError
    ? new InputError(error.message, error.code, ["series", String(position), ...(error.field ?? [])])
    : error;
}

const seriesFor = async (reader: Reader, entity: Entity, { set, name }: SeriesInput) =>
  (await seriesOf(reader, entity)).find((series) => series.set === set && series.name === name);

async function check(reader: Reader, input: SeriesInput, position: number): Promise<Checked> {
  for (const field of ["set", "name"] as const) {
    if (!input[field].trim() || input[field].length > MAX_NAME)
      throw new InputError(
        `\`${field}\` must have 1 to ${MAX_NAME} characters; got ${quoted(input[field])}.`,
        "BAD_USER_INPUT",
        [field],
      );
  }
  const entity = await subjectOf(reader, await entityNamed(reader, input.subject, "subject"));
  const known = await seriesFor(reader, entity, input);
  known?.converterTo(input.unit);
  return { ...input, position, entity, given: input.unit == null ? undefined : parseUnit(input.unit), known };
}

function writeOf(reader: Reader, items: Checked[]): SeriesWrite {
  const { entity, set, name, known } = items[0] as Checked;
  return {
    subject: reader.lastingIdOf(entity),
    set,
    name,
    prepare(head) {
      const fixed = known?.hasUnitFixed ? known.unit : undefined;
      const unit = head ? head.unit : fixed !== undefined ? fixed : (items.find(({ given }) => given)?.given ?? null);
      const [times, values]: [number[], number[]] = [[], []];
      for (const { given, readings, position } of items) {
        try {
          const convert = converter(given ?? (fixed !== undefined ? fixed : unit), unit);
          for (const { time, value } of readings) {
            times.push(time);
            if (!Number.isFinite(values[values.push(convert(value)) - 1]))
              throw new UnitError(`${value} is too large to convert.`);
          }
        } catch (error) {
          throw inItem(position, error);
        }
      }
      return { unit, readings: sortedReadings(times, values) };
    },
  };
}

/** Stores all or nothing. Throws an AggregateError of every item's mistake; else gives a way to each series. */
export async function addReadings(
  reader: Reader,
  database: Database,
  inputs: SeriesInput[],
): Promise<() => Promise<TimeSeries[]>> {
  const limit = reader.limits.readings;
  if (inputs.reduce((sum, { readings }) => sum + Math.max(1, readings.length), 0) > limit) {
    throw new InputError(
      `A request may hold ${limit} readings (PLENUM_MAX_READINGS). Send them in several.`,
      "LIMIT_EXCEEDED",
      ["series"],
    );
  }
  const outcomes = await Promise.allSettled(inputs.map((input, position) => check(reader, input, position)));
  const mistakes = outcomes.flatMap((outcome, position) =>
    outcome.status === "rejected" ? [inItem(position, outcome.reason)] : [],
  );
  if (mistakes.length) throw mistakes.find((error) => !(error instanceof InputError)) ?? new AggregateError(mistakes);
  const items = outcomes.flatMap((outcome) => (outcome.status === "fulfilled" ? [outcome.value] : []));
  const bySeries = [
    ...groupBy(items, ({ entity, set, name }) => JSON.stringify([reader.lastingIdOf(entity), set, name])).values(),
  ];
  const writes = bySeries
    .filter((alike) => alike.some(({ readings }) => readings.length))
    .map((alike) => writeOf(reader, alike));
  if (writes.length) await writeReadings(database, writes);
  return async () =>
    (await Promise.all(bySeries.map(([item]) => item && seriesFor(reader, item.entity, item)))).flatMap(
      (series) => series ?? [],
    );
}
