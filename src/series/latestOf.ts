import { type EntityKey, entityKeyOf, foldCase, once, ordinalOf, unique } from "../base/index.js";
import type { PropertyColumn, PropertyRef, Reader } from "../building/index.js";
import { acrossRevisions, keysByIdIn, keysIn } from "../building/index.js";
import { projectOf } from "../identity/index.js";
import { seriesTextOf } from "../model/index.js";
import { dimensionOf, unitFor } from "../standard/index.js";
import type { LatestReading, Revision } from "../store/index.js";
import { fileSeriesOf, seriesNamed, seriesOf } from "./seriesOf.js";
import type { TimeSeries } from "./TimeSeries.js";

/** A series' latest reading, and whose it is. */
export interface KeyedLatest {
  key: EntityKey;
  latest: Pick<LatestReading, "set" | "name" | "unit" | "end" | "last">;
}

const fileLatestIn = (reader: Reader, revision: Revision) =>
  reader.cache.get(`file series ${revision.key} ${revision.fileKey} ${reader.pastTime}`, async () => {
    const hasSeries = await reader.columns.stated(revision, "hasSeries");
    const holders = await Promise.all(
      [...hasSeries.keys()].flatMap((ordinal) =>
        hasSeries[ordinal] ? reader.statedEntity(entityKeyOf(revision.key, ordinal)) : [],
      ),
    );
    const subjects = unique(holders.flatMap((holder) => [holder.key, ...keysIn(holder, holder.subjects)]));
    const found = await Promise.all(
      subjects.map(async (key) => {
        const all = await fileSeriesOf(reader, await reader.statedEntity(key));
        // Of two series of one name, the measured one is the one that is shown first.
        const isMeasured = ({ dataOrigin }: TimeSeries) => Number(dataOrigin === "MEASURED");
        const firsts = new Map(
          all
            .toReversed()
            .sort((a, b) => isMeasured(a) - isMeasured(b))
            .map((series) => [seriesTextOf(series.names), series]),
        );
        return Promise.all(
          [...firsts.values()].map(async (series): Promise<KeyedLatest> => {
            const { time = -Infinity, value = null } = (await series.latest()) ?? {};
            return {
              key,
              latest: { set: series.set, name: series.name, unit: series.unit, end: time, last: value ?? Number.NaN },
            };
          }),
        );
      }),
    );
    const all = found.flat();
    return [all, all.length * 300];
  });

/** For each list of a LatestReadings, and a revision: its items as far as they have been looked up. */
const lookedUp = new WeakMap<LatestReading[], { revision: string; count: number; found: KeyedLatest[] }[]>();
const REVISIONS_REMEMBERED = 32;

async function keyedIn(reader: Reader, revision: Revision, list: LatestReading[]): Promise<KeyedLatest[]> {
  const all = lookedUp.get(list) ?? [];
  const name = `${revision.key} ${revision.fileKey}`;
  const known = all.find((each) => each.revision === name) ?? { revision: name, count: 0, found: [] };
  if (!all.includes(known)) lookedUp.set(list, [known, ...all].slice(0, REVISIONS_REMEMBERED));
  if (known.count === list.length) return known.found;
  const [keyOf, prefix] = [await keysByIdIn(reader, [revision]), `${revision.modelId}/`];
  for (; known.count < list.length; known.count++) {
    const latest = list[known.count] as LatestReading;
    const key = latest.subject.startsWith(prefix) ? keyOf(latest.subject) : undefined;
    if (key !== undefined) known.found.push({ key, latest });
  }
  return known.found;
}

/** For a request about the past, a series that has gone on since is read as far as it had come then. */
async function untilPastTime(reader: Reader, all: KeyedLatest[]): Promise<KeyedLatest[]> {
  const time = reader.pastTime;
  if (time === undefined) return all;
  async function asItWas(each: KeyedLatest): Promise<KeyedLatest[]> {
    if (each.latest.end <= (time as number)) return [each];
    const [series] = seriesNamed(await seriesOf(reader, await reader.loadEntity(each.key)), each.latest);
    const reading = await series?.latest();
    return series && reading
      ? [
          {
            ...each,
            latest: { ...each.latest, unit: series.unit, end: reading.time, last: reading.value ?? Number.NaN },
          },
        ]
      : [];
  }
  return (await Promise.all(all.map(asItWas))).flat();
}

export interface SeriesRef {
  name?: string | null;
  set?: string | null;
}

/** One for each series of a revision's entities that has such a name and set, in any letter case. */
export async function latestIn(reader: Reader, revision: Revision, { name, set }: SeriesRef): Promise<KeyedLatest[]> {
  const [{ byName }, stated] = await Promise.all([
    reader.reads.latestReadings(projectOf(revision.modelId)),
    fileLatestIn(reader, revision),
  ]);
  const lists = name == null ? [...byName.values()] : [byName.get(foldCase(name)) ?? []];
  const keyed = await Promise.all(lists.map((list) => keyedIn(reader, revision, list)));
  const added = await untilPastTime(reader, keyed.length === 1 ? (keyed[0] as KeyedLatest[]) : keyed.flat());
  const all = withStated(
    added,
    stated.filter(({ latest }) => name == null || foldCase(latest.name) === foldCase(name)),
  );
  await reader.budget.pace(all.length);
  if (set == null) return all;
  const isWanted = once((other: string) => foldCase(other) === foldCase(set));
  return all.filter(({ latest }) => isWanted(latest.set));
}

/** As a TimeSeries joins the two: the later reading counts, and an added one where the file measures something else. */
function withStated(added: KeyedLatest[], stated: KeyedLatest[]): KeyedLatest[] {
  if (!stated.length) return added;
  const textOf = ({ key, latest }: KeyedLatest) => seriesTextOf({ ...latest, subject: String(key) });
  const [left, keys] = [new Map(stated.map((each) => [textOf(each), each])), new Set(stated.map(({ key }) => key))];
  const joined = added.map((each) => {
    const other = keys.has(each.key) ? left.get(textOf(each)) : undefined;
    if (!other) return each;
    left.delete(textOf(each));
    return other.latest.end > each.latest.end && dimensionOf(other.latest.unit) === dimensionOf(each.latest.unit)
      ? other
      : each;
  });
  return joined.concat([...left.values()]);
}

/** In SI, and not tidied, which for a whole project would take longer than all else. */
export const latestSiOf = ({ name, unit, last }: KeyedLatest["latest"]): number =>
  last * (unit?.factor ?? 1) + (unit?.offset ? (unitFor(name, unit).offset ?? 0) : 0);

/** For sorts and sums. Of an entity's series of that name in several sets, the first set by name counts. */
export async function latestColumn(
  reader: Reader,
  revisions: readonly Revision[],
  ref: PropertyRef,
): Promise<PropertyColumn> {
  const latestAt = await acrossRevisions(revisions, async (revision) => {
    const column = new Array<KeyedLatest["latest"] | undefined>(revision.size);
    for (const { key, latest } of await latestIn(reader, revision, ref)) {
      const other = column[ordinalOf(key)];
      // A copy, since a reading may come in half way through a sort.
      if (!Number.isNaN(latest.last) && (!other || latest.set < other.set)) column[ordinalOf(key)] = { ...latest };
    }
    return (ordinal) => column[ordinal];
  });
  return {
    valueAt(key) {
      const latest = latestAt(key);
      return latest && latestSiOf(latest);
    },
    dimensionAt: (key) => latestAt(key) && dimensionOf(latestAt(key)?.unit),
  };
}
