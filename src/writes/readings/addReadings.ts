import { groupBy, isPresent } from "../../base/index.js";
import { entityNamed, type Reader } from "../../building/index.js";
import { seriesTextOf } from "../../model/index.js";
import { seriesOf, subjectOf, type TimeSeries } from "../../series/index.js";
import { parseUnit } from "../../standard/index.js";
import { checkEach, mistakeInItem, tooManyReadings } from "./mistakes.js";
import type { Recorder } from "./Recorder.js";
import { checkSeriesPart, converterFor, recordingOf, runOf, seriesTargetOn, unitOfTarget } from "./targets.js";

export interface SeriesInput {
  subject: string;
  set: string;
  name: string;
  unit?: string | null;
  readings: { time: number; value: number }[];
}

async function checkedPart(reader: Reader, input: SeriesInput, position: number) {
  const [set, name] = [checkSeriesPart("set", input.set), checkSeriesPart("name", input.name)];
  const entity = await subjectOf(reader, await entityNamed(reader, input.subject, "subject"));
  const target = await seriesTargetOn(reader, entity, set, name);
  const unit = input.unit == null ? undefined : parseUnit(input.unit);
  converterFor(target, unit, unitOfTarget(target, [unit]));
  const [times, values] = [input.readings.map(({ time }) => time), input.readings.map(({ value }) => value)];
  return { position, entity, target, unit, times, values };
}

/** Stores all or nothing. Throws an AggregateError of every item's mistake; else gives a way to each series. */
export function addReadings(
  reader: Reader,
  recorder: Recorder,
  inputs: SeriesInput[],
): Promise<() => Promise<TimeSeries[]>> {
  const limit = reader.limits.readings;
  if (inputs.reduce((sum, { readings }) => sum + Math.max(1, readings.length), 0) > limit) throw tooManyReadings(limit);
  return recorder.record(reader, async () => {
    const parts = await checkEach("series", inputs, (input, position) => checkedPart(reader, input, position));
    const bySeries = [...groupBy(parts, ({ target }) => seriesTextOf(target)).values()].map((alike) => ({
      ...(alike[0] as (typeof parts)[0]),
      alike,
    }));
    const made = bySeries.map(
      ({ target, alike }) =>
        [target, runOf(target, alike, (error, { position }) => mistakeInItem("series", position, error))] as const,
    );
    const find = async ({ entity, target }: (typeof parts)[0]) =>
      (await seriesOf(reader, entity)).find(({ set, name }) => set === target.set && name === target.name);
    return recordingOf(made, async () => (await Promise.all(bySeries.map(find))).filter(isPresent));
  });
}
