import { didYouMean, type EntityKey, InputError, isPresent, quoted, unique } from "../base/index.js";
import type { Reader } from "../building/index.js";
import { projectOf } from "../identity/index.js";
import { latestIn, latestSiOf, type SeriesRef } from "../series/index.js";
import { describeDimension, dimensionOf } from "../standard/index.js";
import type { Revision } from "../store/index.js";
import type { Filter } from "./filter/index.js";

/** The entities that have a series as the term describes it. A key may come twice. */
export async function keysBySeries(
  reader: Reader,
  revisions: readonly Revision[],
  term: Extract<Filter, { op: "series" }>,
): Promise<EntityKey[]> {
  const { unit, silentSince = Infinity, name } = term;
  const { gt = -Infinity, gte = -Infinity, lt = Infinity, lte = Infinity } = term.latest ?? {};
  const lists = await Promise.all(revisions.map((revision) => latestIn(reader, revision, term)));
  const keys: EntityKey[] = [];
  let hasFitting = false;
  for (const list of lists) {
    for (const { key, latest } of list) {
      if (unit && dimensionOf(latest.unit) !== unit.dimension) continue;
      hasFitting = true;
      const value = latestSiOf(latest);
      if (latest.end < silentSince && (!term.latest || (value > gt && value >= gte && value < lt && value <= lte)))
        keys.push(key);
    }
  }
  const others = hasFitting
    ? []
    : unique(lists.flat().map(({ latest }) => describeDimension(dimensionOf(latest.unit))));
  if (unit && name != null && others.length)
    throw new InputError(
      `The unit ${quoted(unit.symbol)} does not fit the series ${quoted(name)}, whose readings have: ${others.join(", ")}.`,
    );
  return keys;
}

/** An empty answer must not pass for "nothing is too hot". */
export async function noticeUnknownSeries(
  reader: Reader,
  revisions: readonly Revision[],
  ref: SeriesRef,
): Promise<void> {
  if (ref.name == null && ref.set == null) return;
  for (const revision of revisions) if ((await latestIn(reader, revision, ref)).length) return;
  const tables = await Promise.all(
    unique(revisions.map(({ modelId }) => projectOf(modelId))).map((id) => reader.reads.latestReadings(id)),
  );
  const names = tables.flatMap(({ byName }) => [...byName.values()].flatMap(([first]) => first?.name ?? []));
  const written = [ref.set, ref.name].filter(isPresent).join(".");
  const isOther = (name: string) => name !== ref.name;
  const hint = () => didYouMean(ref.name ?? "", names.filter(isOther));
  if (revisions.length)
    reader.notices.add("UNKNOWN_SERIES", () => `Nothing here has a series ${quoted(written)}.${hint()}`);
}
