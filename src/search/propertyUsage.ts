import { compareText, type EntityKey, groupBy, ordinalOf, searchText, unique } from "../base/index.js";
import { editedValues, type Reader } from "../building/index.js";
import { findProperty, storedDimensionOf } from "../model/index.js";
import { baseSymbolOf } from "../standard/index.js";
import type { Entity, PropertyDefinition, Revision } from "../store/index.js";
import type { Selection } from "./filter/index.js";
import { select } from "./select.js";

export interface PropertyUsage {
  set: string;
  name: string;
  dataTypes: string[];
  siUnit: string | null;
  count: number;
}

type Use = Pick<PropertyDefinition, "set" | "name" | "dataType" | "dimension" | "uses">;

/** The properties that some entities have by an edit alone. */
async function addedByEdits(reader: Reader, revision: Revision, keys: EntityKey[]): Promise<Use[]> {
  const edits = await reader.editsIn(revision.key);
  if (!edits?.lastChangeOf(["properties"])) return [];
  async function addedTo(entity: Entity): Promise<Use[]> {
    const [shown, stated] = await Promise.all([reader.setsOf(entity), reader.statedSetsOf(entity)]);
    return shown
      .flatMap(({ properties }) => properties)
      .filter(({ set, fact, edit }) => edit !== undefined && !findProperty(stated, fact.name, set))
      .map(({ set, fact }) => ({
        set,
        name: fact.name,
        dataType: fact.dataType,
        dimension: storedDimensionOf(fact),
        uses: 1,
      }));
  }
  const added = await editedValues(reader, edits, {
    name: "added properties",
    topics: ["properties"],
    valueOf: addedTo,
  });
  return keys.flatMap((key) => added.get(key) ?? []);
}

/** Most used first. */
export async function propertyUsage(
  reader: Reader,
  kind: "Element" | "Location",
  selection: Selection,
  search: string,
): Promise<PropertyUsage[]> {
  const byRevision = groupBy(await select(reader, selection, { kind }), (key) => reader.revisionOf(key));
  const used = await Promise.all(
    [...byRevision].map(async ([revision, keys]) => {
      const [sets, setDefinitions, definitions] = await Promise.all([
        reader.blob(revision, "sets"),
        reader.blob(revision, "setDefinitions"),
        reader.blob(revision, "definitions"),
      ]);
      await reader.budget.pace(keys.length);
      const holders = new Int32Array(setDefinitions.length);
      for (const key of keys) for (const set of sets[ordinalOf(key)] ?? []) holders[set] = (holders[set] as number) + 1;
      const uses = new Int32Array(definitions.length);
      holders.forEach((count, set) => {
        if (count)
          for (const definition of setDefinitions[set] ?? []) uses[definition] = (uses[definition] as number) + count;
      });
      const stated = definitions.flatMap((definition, ordinal): Use[] =>
        uses[ordinal] ? [{ ...definition, uses: uses[ordinal] }] : [],
      );
      return stated.concat(await addedByEdits(reader, revision, keys));
    }),
  );
  const words = searchText(search).split(/\s+/);
  const wanted = used
    .flat()
    .filter(({ set, name }) => words.every((word) => searchText(`${set}.${name}`).includes(word)));
  const usages = [...groupBy(wanted, ({ set, name }) => JSON.stringify([set, name])).values()].map((alike) => {
    const { set, name } = alike[0] as Use;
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
