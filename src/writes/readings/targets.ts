import { isPresent, mistakeIn, quoted, unique } from "../../base/index.js";
import type { Reader } from "../../building/index.js";
import { mergedInOrder, type SeriesName, sortedReadings } from "../../model/index.js";
import { seriesNamed, seriesOf, type TimeSeries } from "../../series/index.js";
import { classNamed, converter, setsFor, type Unit, UnitError, unitFor } from "../../standard/index.js";
import type { Entity, SeriesRun } from "../../store/index.js";
import type { Recording } from "./Recorder.js";

/** A series that readings are about to go to. */
export interface SeriesTarget extends SeriesName {
  /** That of the readings that were added before; undefined if there are none. */
  storedUnit: Unit | null | undefined;
  /** That of readings that name none; undefined while nothing has settled it. */
  shownUnit: Unit | null | undefined;
  source?: string;
}

/** Readings as they were given, in any order. */
export interface GivenReadings {
  unit?: Unit;
  times: ArrayLike<number>;
  values: ArrayLike<number>;
}

const MAX_NAME = 255;
export const DEFAULT_SET = "Readings";

export function checkSeriesPart(field: string, text: string): string {
  if (!text.trim() || text.length > MAX_NAME || text.includes("\0"))
    throw mistakeIn(field, `\`${field}\` must have 1 to ${MAX_NAME} characters; got ${quoted(text)}.`);
  return text;
}

export async function seriesTargetOn(
  reader: Reader,
  subject: Entity,
  set: string,
  name: string,
): Promise<SeriesTarget> {
  const known = (await seriesOf(reader, subject)).find((series) => series.set === set && series.name === name);
  return {
    subject: reader.lastingIdOf(subject),
    set: checkSeriesPart("set", set),
    name: checkSeriesPart("name", name),
    storedUnit: known?.added?.unit,
    shownUnit: known?.hasUnitFixed ? known.unit : undefined,
  };
}

/** Its subject may be no entity: an untied point, or an element that has left its model. */
export async function targetNamed(reader: Reader, { subject, set, name }: SeriesName): Promise<SeriesTarget> {
  const entity = await reader.entityById(subject);
  if (entity) return seriesTargetOn(reader, entity, set, name);
  const unit = (await reader.reads.addedSeries(subject)).find(
    (series) => series.set === set && series.name === name,
  )?.unit;
  return { subject, set, name, storedUnit: unit, shownUnit: unit };
}

/** Another letter case must not start a second series beside the one that is there. */
export const knownSeriesNamed = async (
  reader: Reader,
  subject: Entity,
  name: string,
  set?: string,
): Promise<TimeSeries[]> => seriesNamed(await seriesOf(reader, subject), { name, set });

/** The standard's performance set for the subject's class, if just one has such a property. */
export function standardSetFor(reader: Reader, subject: Entity, name: string): string | undefined {
  const sets = reader.cache.once(`performance sets ${subject.ifcClass}`, () => {
    const ifcClass = classNamed(subject.ifcClass, "IFC4X3");
    return ifcClass
      ? setsFor(ifcClass, undefined).filter(({ templateType }) => templateType === "PSET_PERFORMANCEDRIVEN")
      : [];
  });
  const fitting = sets.filter(({ properties }) => properties.some((property) => property.name === name));
  return fitting.length === 1 ? fitting[0]?.name : undefined;
}

/** With no set given: the one that the subject has this series in already, else the standard's. */
export async function likeliestTarget(
  reader: Reader,
  subject: Entity,
  name: string,
  set?: string,
): Promise<SeriesTarget> {
  const known = await knownSeriesNamed(reader, subject, name, set);
  const sets = unique(known.map((series) => series.set));
  if (sets.length > 1)
    throw mistakeIn("set", `${quoted(name)} is a series in both ${sets.join(" and ")}. Name the set.`, "AMBIGUOUS");
  const likeliest = sets[0] ?? set ?? standardSetFor(reader, subject, name) ?? DEFAULT_SET;
  return seriesTargetOn(reader, subject, likeliest, known[0]?.name ?? name);
}

/** The unit that a series keeps its readings in, once those in these units are added. */
export function unitOfTarget({ storedUnit, shownUnit }: SeriesTarget, given: (Unit | undefined)[]): Unit | null {
  if (storedUnit !== undefined) return storedUnit;
  return shownUnit !== undefined ? shownUnit : (given.find(isPresent) ?? null);
}

/** Throws a UnitError if the readings do not fit. */
export function converterFor(
  target: SeriesTarget,
  given: Unit | undefined,
  unit: Unit | null,
): (value: number) => number {
  const from = given ?? (target.shownUnit !== undefined ? target.shownUnit : unit);
  // This way round, the message tells which units would do.
  converter(unit, from);
  const convert = converter(unitFor(target.name, from), unit);
  return (value) => {
    const converted = convert(value);
    if (!Number.isFinite(converted)) throw new UnitError(`${value} is too large to convert.`);
    return converted;
  };
}

/** Later parts win an instant. `blame` names the part in an error. */
export function runOf<Part extends GivenReadings>(
  target: SeriesTarget,
  parts: readonly Part[],
  blame: (error: unknown, part: Part) => unknown,
): SeriesRun {
  const { subject, set, name, source } = target;
  const given = parts.map((part) => part.unit);
  const unit = unitOfTarget(target, given);
  const runs = parts.map((part) => {
    try {
      const readings = sortedReadings(part.times, part.values);
      const convert = converterFor(target, part.unit, unit);
      for (let index = 0; index < readings.values.length; index++)
        readings.values[index] = convert(readings.values[index] as number);
      return readings;
    } catch (error) {
      throw blame(error, part);
    }
  });
  return { subject, set, name, source, unit, readings: mergedInOrder(runs) };
}

export function recordingOf<Outcome>(
  made: (readonly [SeriesTarget, SeriesRun])[],
  outcome: Outcome,
): Recording<Outcome> {
  const filled = made.filter(([, { readings }]) => readings.times.length);
  return {
    runs: filled.map(([, run]) => run),
    founds: filled.some(([{ storedUnit }]) => storedUnit === undefined),
    outcome,
  };
}
