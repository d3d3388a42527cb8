import { type EntityKey, foldCase, unique } from "../base/index.js";
import { lastingIdsIn, type Reader, revisionsAmong } from "../building/index.js";
import { projectOf } from "../identity/index.js";
import { type SeriesName, seriesTextOf } from "../model/index.js";
import { type EntityFilter, everyTermOf, type Selection, select, selectionOf } from "../search/index.js";
import { type SeriesRef, seriesOf } from "../series/index.js";
import type { Notification, Subscriber } from "./Subscriber.js";

export interface SeriesChangedArgs extends SeriesRef {
  filter: EntityFilter;
}

/** The cache gives subscribers with one filter the same list, and so they share this too. */
const idsOfKeys = new WeakMap<readonly EntityKey[], Promise<Set<string>>>();

async function matchingIds(reader: Reader, selection: Selection): Promise<Set<string>> {
  const keys = await select(reader, selection, {});
  const known = await idsOfKeys.get(keys)?.catch(() => undefined);
  if (known) return known;
  const making = lastingIdsIn(reader, revisionsAmong(reader, keys)).then((idOf) => new Set(keys.map(idOf)));
  idsOfKeys.set(keys, making);
  return making;
}

/** For a subscriber who has fallen so far behind that nobody knows any more what changed. */
async function everySeriesOf(reader: Reader, ids: Set<string>): Promise<SeriesName[]> {
  const tables = await Promise.all(
    unique([...ids].map(projectOf)).map((project) => reader.reads.latestReadings(project)),
  );
  return tables.flatMap(({ byName }) => [...byName.values()].flat()).filter(({ subject }) => ids.has(subject));
}

function changedAmong(ids: Set<string>, bySubject: Map<string, SeriesName[]>): SeriesName[] {
  const subjects = ids.size < bySubject.size ? [...ids] : [...bySubject.keys()].filter((subject) => ids.has(subject));
  return subjects.flatMap((subject) => bySubject.get(subject) ?? []);
}

const notificationOf = (names: SeriesName): Notification => ({
  key: seriesTextOf(names),
  async load(reader) {
    const entity = await reader.entityById(names.subject);
    return entity
      ? (await seriesOf(reader, entity)).find(({ set, name }) => set === names.set && name === names.name)
      : undefined;
  },
});

/** Checks the filter, and then gives each matching series that has had readings since it was last given. */
export async function seriesNotifications(
  first: Reader,
  subscriber: Subscriber,
  { filter, ...wanted }: SeriesChangedArgs,
): Promise<AsyncIterable<Notification>> {
  const { hub } = subscriber;
  let told = Math.max(first.logState.last, hub.lastBatch);
  const selection = selectionOf(first, filter);
  const goesByReadings = everyTermOf(selection.filter).some(({ op }) => op === "series");
  let [ids, version] = [await matchingIds(first, selection), first.storeVersion];
  const isWanted = (names: SeriesName) =>
    (["set", "name"] as const).every(
      (part) => wanted[part] == null || foldCase(names[part]) === foldCase(wanted[part]),
    );
  return (async function* () {
    while (await subscriber.nextRound()) {
      const [news, last] = [hub.newsAfter(told), hub.lastBatch];
      if (last <= told) continue;
      if (goesByReadings || version !== hub.snapshot.version) {
        version = hub.snapshot.version;
        ids = await matchingIds(subscriber.reader(), selection);
      }
      const changed =
        news?.flatMap(({ bySubject }) => changedAmong(ids, bySubject)) ??
        (await everySeriesOf(subscriber.reader(), ids));
      told = last;
      for (const names of new Map(changed.filter(isWanted).map((each) => [seriesTextOf(each), each])).values())
        yield notificationOf(names);
    }
  })();
}
