import { compareText, groupBy, ordinalOf, searchText, unique } from "../base/index.js";
import type { Reader } from "../building/index.js";
import { baseSymbolOf } from "../standard/index.js";
import type { PropertyDefinition } from "../store/index.js";
import type { Selection } from "./filter/index.js";
import { select } from "./select.js";

export interface PropertyUsage {
  set: string;
  name: string;
  dataTypes: string[];
  siUnit: string | null;
  count: number;
}

/** Most used first. */
export async function propertyUsage(reader: Reader, selection: Selection, search: string): Promise<PropertyUsage[]> {
  const byRevision = groupBy(await select(reader, selection, { kind: "Element" }), (key) => reader.revisionOf(key));
  const used = await Promise.all(
    [...byRevision].map(async ([revision, keys]) => {
      const [sets, setDefinitions, definitions] = await Promise.all([
        reader.blob(revision, "sets"),
        reader.blob(revision, "setDefinitions"),
        reader.blob(revision, "definitions"),
      ]);
      const holders = new Int32Array(setDefinitions.length);
      for (const key of keys) for (const set of sets[ordinalOf(key)] ?? []) holders[set] = (holders[set] as number) + 1;
      const uses = new Int32Array(definitions.length);
      holders.forEach((count, set) => {
        if (count)
          for (const definition of setDefinitions[set] ?? []) uses[definition] = (uses[definition] as number) + count;
      });
      return definitions.flatMap((definition, ordinal): PropertyDefinition[] =>
        uses[ordinal] ? [{ ...definition, uses: uses[ordinal] }] : [],
      );
    }),
  );
  const words = searchText(search).split(/\s+/);
  const wanted = used
    .flat()
    .filter(({ set, name }) => words.every((word) => searchText(`${set}.${name}`).includes(word)));
  const usages = [...groupBy(wanted, ({ set, name }) => JSON.stringify([set, name])).values()].map((alike) => {
    const { set, name } = alike[0] as PropertyDefinition;
    const [dimension = "", ...others] = unique(alike.flatMap((definition) => definition.dimension ?? []));
    const dataTypes = unique(alike.flatMap(({ dataType }) => dataType ?? [])).sort();
    return {
      set,
      name,
      dataTypes,
      siUnit: others.length ? null : baseSymbolOf(dimension),
      count: alike.reduce((sum, { uses }) => sum + uses, 0),
    };
  });
  return usages.sort((a, b) => b.count - a.count || compareText(a.set, b.set) || compareText(a.name, b.name));
}
