import { forEachPaced, ordinalOf } from "../base/index.js";
import { byPrecedence, type Property, storedDimensionOf, storedSiOf, storedValueOf } from "../model/index.js";
import type { Revision, StoredValue, ValueRow } from "../store/index.js";
import type { Weighed } from "./Caches.js";
import { acrossRevisions, type ByKey } from "./columns.js";
import { definitionsNamed, type KeyedDefinition, nestedProperties } from "./definitions.js";
import { topicsOfProperty } from "./edits/index.js";
import { editStampOf, overridesIn, propertyOverridesOf } from "./overrides.js";
import type { Reader } from "./Reader.js";

export interface PropertyRef {
  name: string;
  set?: string | null;
}

export interface PropertyColumn {
  /** A number is in SI. */
  valueAt: ByKey<StoredValue | undefined>;
  /** Undefined unless the value is a number or a list of them. */
  dimensionAt: ByKey<string | undefined>;
}

interface Column {
  values: (StoredValue | undefined)[];
  dimensions: (string | undefined)[];
}

function put(column: Column, ordinal: number, property: Property | undefined): void {
  column.values[ordinal] = (property && (storedSiOf(property.fact) ?? storedValueOf(property.fact))) ?? undefined;
  column.dimensions[ordinal] = property && storedDimensionOf(property.fact);
}

/** What a set says. Of an entity's sets, the one with the lowest rank counts. */
interface SetValue {
  rank: number;
  value: StoredValue | undefined;
  dimension: string | undefined;
}

/** By the ordinal of the set. */
function valuesBySet(rows: ValueRow[], definitions: KeyedDefinition[]): Map<number, SetValue> {
  const byKey = new Map(definitions.map((definition) => [definition.key, definition]));
  const standingOf = ({ origin, definition, qualifier }: ValueRow) => ({
    origin,
    set: byKey.get(definition)?.set ?? "",
    qualifier: qualifier ?? undefined,
  });
  const found = new Map<number, SetValue>();
  rows
    .sort((a, b) => byPrecedence(standingOf(a), standingOf(b)))
    .forEach(({ definition, sets, values }, rank) => {
      const dimension = byKey.get(definition)?.dimension;
      sets.forEach((key, index) => {
        const [set, value] = [ordinalOf(key) | 0, values[index]];
        if (!found.has(set))
          found.set(set, { rank, value: Array.isArray(value) && !value.length ? undefined : value, dimension });
      });
    });
  return found;
}

async function statedColumnOf(
  reader: Reader,
  revision: Revision,
  { name, set = null }: PropertyRef,
): Promise<Weighed<Column>> {
  const definitions = await definitionsNamed(reader, [revision], set, name);
  const members = (await nestedProperties(reader, revision, set, name))
    .filter(({ property }) => property.fact.name !== name)
    .sort((a, b) => byPrecedence(b.property, a.property));
  const size = definitions.length || members.length ? revision.entityCount : 0;
  const column: Column = { values: new Array(size), dimensions: new Array(size) };
  let bytes = size * 16;
  // The one that counts is written last, over the others.
  for (const { property, keys } of members) for (const key of keys) put(column, ordinalOf(key), property);
  if (!definitions.length) return [column, bytes];

  const [rows, setsOfEntities] = await Promise.all([
    reader.reads.propertyValues(definitions.map(({ key }) => key)),
    reader.blob(revision, "sets"),
  ]);
  const bySet = valuesBySet(rows, definitions);
  for (const { value } of bySet.values()) bytes += 16 + (typeof value === "string" ? value.length : 0);
  await forEachPaced(reader.budget, setsOfEntities, (sets, ordinal) => {
    let first: SetValue | undefined;
    for (const held of sets ?? []) {
      const said = bySet.get(held);
      if (said && said.rank < (first?.rank ?? Infinity)) first = said;
    }
    if (!first) return;
    column.values[ordinal] = first.value;
    column.dimensions[ordinal] = first.dimension;
  });
  return [column, bytes];
}

async function shownColumnOf(reader: Reader, revision: Revision, property: PropertyRef): Promise<Column> {
  const { name, set = null } = property;
  const key = `${revision.key} property ${JSON.stringify([set, name])}`;
  const [stated, stamp] = await Promise.all([
    reader.derive(key, () => statedColumnOf(reader, revision, property)),
    editStampOf(reader, revision, topicsOfProperty(name)),
  ]);
  if (!stamp) return stated;
  return reader.derive(`${key} ${stamp}`, async () => {
    const padded = <Item>(items: Item[]) => (items.length ? items.slice() : new Array<Item>(revision.entityCount));
    const column = { values: padded(stated.values), dimensions: padded(stated.dimensions) };
    for (const [ordinal, properties] of overridesIn(revision, await propertyOverridesOf(reader, revision, name)))
      put(column, ordinal, properties.filter((each) => set === null || each.set === set).sort(byPrecedence)[0]);
    return [column, revision.entityCount * 16];
  });
}

/** One property of every entity, chosen by precedence as a field chooses it. */
export async function propertyColumn(
  reader: Reader,
  revisions: readonly Revision[],
  property: PropertyRef,
): Promise<PropertyColumn> {
  const lookup = <Part extends keyof Column>(part: Part) =>
    acrossRevisions(revisions, async (revision) => {
      const items = (await shownColumnOf(reader, revision, property))[part];
      return (ordinal) => items[ordinal] as Column[Part][number];
    });
  const [valueAt, dimensionAt] = await Promise.all([lookup("values"), lookup("dimensions")]);
  return { valueAt, dimensionAt };
}
