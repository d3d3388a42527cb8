import { type DefinitionKey, definitionKeyOf, ordinalOf } from "../base/index.js";
import {
  byPrecedence,
  type NameMatch,
  nameTest,
  storedDimensionOf,
  storedSiOf,
  storedValueOf,
} from "../model/index.js";
import type { PropertyDefinition, Revision, StoredValue, ValueRow } from "../store/index.js";
import { acrossRevisions, type ByKey } from "./columns.js";
import { topicsOfProperty } from "./edits/index.js";
import { editStampOf, overridesIn, propertyOverridesOf } from "./overrides.js";
import type { Reader } from "./Reader.js";

export interface KeyedDefinition extends PropertyDefinition {
  key: DefinitionKey;
}

export async function definitionsNamed(
  reader: Reader,
  revisions: readonly Revision[],
  set: NameMatch,
  name: NameMatch,
): Promise<KeyedDefinition[]> {
  const [isSet, isName] = [nameTest(set), nameTest(name)];
  const all = await Promise.all(revisions.map((revision) => reader.blob(revision, "definitions")));
  await reader.budget.pace(all.reduce((sum, { length }) => sum + length, 0));
  const found: KeyedDefinition[] = [];
  revisions.forEach((revision, position) => {
    all[position]?.forEach((definition, ordinal) => {
      if (isName(definition.name) && isSet(definition.set))
        found.push({ ...definition, key: definitionKeyOf(revision.key, ordinal) });
    });
  });
  return found;
}

/** The sets and names under which edits give a property, whether or not a file has it too. */
export async function editedDefinitions(
  reader: Reader,
  revision: Revision,
  name: NameMatch,
): Promise<Pick<PropertyDefinition, "set" | "name" | "dimension">[]> {
  const stamp = await editStampOf(reader, revision, topicsOfProperty(name));
  if (!stamp) return [];
  return reader.derive(`edited definitions ${JSON.stringify(name)} ${stamp}`, async () => {
    const found = new Map<string, Pick<PropertyDefinition, "set" | "name" | "dimension">>();
    for (const properties of (await propertyOverridesOf(reader, revision, name)).values()) {
      for (const { set, fact, edit } of properties) {
        const dimension = storedDimensionOf(fact);
        if (edit !== undefined && fact.value !== null)
          found.set(`${set}\n${fact.name}\n${dimension}`, { set, name: fact.name, dimension });
      }
    }
    return [[...found.values()], found.size * 200];
  });
}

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

/** One property of every entity, chosen by precedence as a field chooses it. */
export async function propertyColumn(
  reader: Reader,
  revisions: readonly Revision[],
  { name, set = null }: PropertyRef,
): Promise<PropertyColumn> {
  const statedColumnOf = (revision: Revision) =>
    reader.derive<Column>(`${revision.key} property ${JSON.stringify([set, name])}`, async () => {
      const definitions = new Map(
        (await definitionsNamed(reader, [revision], set, name)).map((definition) => [definition.key, definition]),
      );
      const size = definitions.size ? revision.entityCount : 0;
      const column: Column = { values: new Array(size), dimensions: new Array(size) };
      const rows = size ? await reader.reads.propertyValues([...definitions.keys()]) : [];
      const standingOf = ({ origin, definition }: ValueRow) => ({
        origin,
        set: definitions.get(definition)?.set ?? "",
      });
      // The one that counts is written last, over the others.
      rows.sort((a, b) => byPrecedence(standingOf(b), standingOf(a)));
      let bytes = size * 16;
      for (const { definition, keys, values } of rows) {
        const dimension = definitions.get(definition)?.dimension;
        keys.forEach((key, i) => {
          const value = values[i];
          column.values[ordinalOf(key)] = Array.isArray(value) && !value.length ? undefined : value;
          column.dimensions[ordinalOf(key)] = dimension;
          bytes += 16 + (typeof value === "string" ? value.length : 0);
        });
      }
      return [column, bytes];
    });
  async function columnOf(revision: Revision): Promise<Column> {
    const [stated, stamp] = await Promise.all([
      statedColumnOf(revision),
      editStampOf(reader, revision, topicsOfProperty(name)),
    ]);
    if (!stamp) return stated;
    return reader.derive(`${revision.key} property ${JSON.stringify([set, name])} ${stamp}`, async () => {
      const padded = <Item>(items: Item[]) => (items.length ? items.slice() : new Array<Item>(revision.entityCount));
      const column = { values: padded(stated.values), dimensions: padded(stated.dimensions) };
      for (const [ordinal, properties] of overridesIn(revision, await propertyOverridesOf(reader, revision, name))) {
        const [first] = properties.filter((property) => set === null || property.set === set).sort(byPrecedence);
        column.values[ordinal] = (first && (storedSiOf(first.fact) ?? storedValueOf(first.fact))) ?? undefined;
        column.dimensions[ordinal] = first && storedDimensionOf(first.fact);
      }
      return [column, revision.entityCount * 16];
    });
  }

  const lookup = <Part extends keyof Column>(part: Part) =>
    acrossRevisions(revisions, async (revision) => {
      const items = (await columnOf(revision))[part];
      return (ordinal) => items[ordinal] as Column[Part][number];
    });
  const [valueAt, dimensionAt] = await Promise.all([lookup("values"), lookup("dimensions")]);
  return { valueAt, dimensionAt };
}
