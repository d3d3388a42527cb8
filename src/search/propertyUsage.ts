import type { EntityKey } from "../base/index.js";
import { compareText, forEachPaced, groupBy, ordinalOf, searchText, sumOf, unique } from "../base/index.js";
import { type Reader, type SetLayout, setLayoutsIn } from "../building/index.js";
import { baseSymbolOf } from "../standard/index.js";
import type { Revision } from "../store/index.js";
import type { Selection } from "./filter/index.js";
import { select } from "./select.js";

export interface PropertyUsage {
  set: string;
  name: string;
  dataTypes: string[];
  siUnit: string | null;
  count: number;
}

interface Use {
  set: string;
  name: string;
  dataType: string | null;
  dimension: string | null;
  uses: number;
}

async function usesIn(reader: Reader, revision: Revision, keys: EntityKey[]): Promise<Use[]> {
  const uses: Use[] = [];
  for (const [set, load] of await setLayoutsIn(reader, revision)) {
    const [layouts, holders] = [await load(), new Map<SetLayout, number>()];
    await forEachPaced(reader.budget, keys, (key) => {
      const layout = layouts[ordinalOf(key)];
      if (layout) holders.set(layout, (holders.get(layout) ?? 0) + 1);
    });
    for (const [layout, count] of holders)
      for (const [name, dataType, dimension] of layout) uses.push({ set, name, dataType, dimension, uses: count });
  }
  return uses;
}

/** Most used first. */
export async function propertyUsage(
  reader: Reader,
  kind: "Element" | "Location",
  selection: Selection,
  search: string,
): Promise<PropertyUsage[]> {
  const byRevision = groupBy(await select(reader, selection, { kind }), (key) => reader.revisionOf(key));
  const used = await Promise.all([...byRevision].map(([revision, keys]) => usesIn(reader, revision, keys)));
  const words = searchText(search).split(/\s+/);
  const wanted = used
    .flat()
    .filter(({ set, name }) => words.every((word) => searchText(`${set}.${name}`).includes(word)));
  const usages = [...groupBy(wanted, ({ set, name }) => JSON.stringify([set, name])).values()].map((alike) => {
    const { set, name } = alike[0] as Use;
    const [dimension = "", ...others] = unique(alike.flatMap((definition) => definition.dimension ?? []));
    const dataTypes = unique(alike.flatMap(({ dataType }) => dataType ?? [])).sort();
    const siUnit = others.length ? null : baseSymbolOf(dimension);
    return { set, name, dataTypes, siUnit, count: sumOf(alike, ({ uses }) => uses) };
  });
  return usages.sort((a, b) => b.count - a.count || compareText(a.set, b.set) || compareText(a.name, b.name));
}
