import { compareText, foldCase, groupBy } from "../base/index.js";
import type { Reader } from "../building/index.js";
import type { PropertyFact } from "../model/index.js";
import type { Entity } from "../store/index.js";
import { type StatedSeries, TimeSeries } from "./TimeSeries.js";

interface NamedSeries extends StatedSeries {
  set: string;
  name: string;
}

/** A series within a complex property goes by both names. */
function statedIn(set: string, fact: PropertyFact, prefix = ""): NamedSeries[] {
  if (fact.series) return [{ set, name: prefix + fact.name, series: fact.series, unit: fact.unit }];
  return fact.members?.flatMap((member) => statedIn(set, member, `${prefix}${fact.name}.`)) ?? [];
}

async function statedOn(reader: Reader, holders: Entity[]): Promise<NamedSeries[]> {
  const sets = await Promise.all(holders.map((holder) => reader.setsOf(holder)));
  return sets.flat().flatMap(({ properties }) => properties.flatMap(({ set, fact }) => statedIn(set, fact)));
}

const nameOf = ({ set, name }: { set: string; name: string }) => JSON.stringify([set, name]);

/** A subject's series, each with the index of the file's series behind it. */
function seriesOfSubject(reader: Reader, subject: Entity): Promise<[series: TimeSeries, index: number | undefined][]> {
  return reader.cache.once(`series ${subject.key}`, async () => {
    const id = reader.lastingIdOf(subject);
    const [added, histories] = await Promise.all([
      reader.reads.addedSeries(id),
      reader.allLinked(subject, subject.histories),
    ]);
    const begun = added.filter(({ start }) => start <= (reader.pastTime ?? Infinity));
    const heads = new Map(begun.map((head) => [nameOf(head), head]));
    const stated = groupBy(await statedOn(reader, [...histories, subject]), nameOf);
    return [...new Set([...stated.keys(), ...heads.keys()])].sort(compareText).flatMap((key) => {
      const head = heads.get(key);
      // Added readings were measured, so of two series of one name they join the measured one.
      const isMeasured = ({ series }: StatedSeries) => Number(series.dataOrigin === "MEASURED");
      const distinct = [...new Map(stated.get(key)?.map((each) => [each.series.index, each])).values()].sort(
        (a, b) => isMeasured(b) - isMeasured(a),
      );
      const { set = "", name = "" } = distinct[0] ?? head ?? {};
      return (distinct.length ? distinct : [undefined]).map((each, i): [TimeSeries, number | undefined] => [
        new TimeSeries(reader, subject, { subject: id, set, name }, each, i ? undefined : head, i + 1),
        each?.series.index,
      ]);
    });
  });
}

/** Those that a file states, with no added readings. */
export async function fileSeriesOf(reader: Reader, subject: Entity): Promise<TimeSeries[]> {
  const stated = await statedOn(reader, [...(await reader.allLinked(subject, subject.histories)), subject]);
  return stated.map(
    (each) =>
      new TimeSeries(
        reader,
        subject,
        { subject: reader.lastingIdOf(subject), set: each.set, name: each.name },
        each,
        undefined,
      ),
  );
}

/** A history's series belong to its subject, so that they include what was added there. */
export async function subjectOf(reader: Reader, entity: Entity): Promise<Entity> {
  return (await reader.linked(entity, entity.subjects?.[0])) ?? entity;
}

/** By set and name. */
export async function seriesOf(reader: Reader, entity: Entity): Promise<TimeSeries[]> {
  const [subject, own] = await Promise.all([subjectOf(reader, entity), seriesOfSubject(reader, entity)]);
  if (subject === entity) return own.map(([series]) => series);
  const ofSubject = await seriesOfSubject(reader, subject);
  return own.map(([series, index]) =>
    index === undefined ? series : (ofSubject.find(([, other]) => other === index)?.[0] ?? series),
  );
}

export async function seriesBehind(reader: Reader, holder: Entity, fact: PropertyFact): Promise<TimeSeries | null> {
  const found = (await seriesOfSubject(reader, await subjectOf(reader, holder))).filter(
    ([, index]) => index === fact.series?.index,
  );
  return (found.find(([series]) => series.name === fact.name) ?? found[0])?.[0] ?? null;
}

/** Letter case is set aside, unless some series is spelt just so. Null stands for any. */
export function seriesNamed(all: TimeSeries[], wanted: { name?: string | null; set?: string | null }): TimeSeries[] {
  const spelt = (fold: (text: string) => string) =>
    all.filter((series) =>
      (["name", "set"] as const).every((part) => fold(series[part]) === fold(wanted[part] ?? series[part])),
    );
  const exact = spelt(String);
  return exact.length ? exact : spelt(foldCase);
}
