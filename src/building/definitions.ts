import { type DefinitionKey, definitionKeyOf, type EntityKey, ordinalOf } from "../base/index.js";
import {
  byPrecedence,
  memberOf,
  type NameMatch,
  nameTest,
  outerNamesOf,
  type Property,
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

/** A property with the entities whose files give it to them. */
export interface HeldProperty {
  property: Property;
  keys: EntityKey[];
}

/** The ranges of a name, and the members that it is the path of. The graph's indexes hold neither. */
export async function nestedProperties(
  reader: Reader,
  revision: Revision,
  set: NameMatch,
  name: NameMatch,
): Promise<HeldProperty[]> {
  const names = [name, ...(typeof name === "string" ? outerNamesOf(name) : [])];
  const named = await Promise.all(names.map((each) => definitionsNamed(reader, [revision], set, each)));
  const nested = new Map(
    named.flat().flatMap((definition) => (definition.isNested ? [[definition.key, definition]] : [])),
  );
  if (!nested.size) return [];
  return reader.derive(`${revision.key} nested ${JSON.stringify([set, name])}`, async () => {
    const rows = await reader.reads.propertyRecords([...nested.keys()]);
    await reader.budget.pace(rows.length);
    const held = rows.flatMap(({ definition, record, keys }) => {
      const whole: Property = { ...JSON.parse(record), set: nested.get(definition)?.set };
      const property = typeof name === "string" ? memberOf(whole, name) : whole;
      return property && (property !== whole || whole.fact.kind === "BOUNDED") ? [{ property, keys }] : [];
    });
    return [held, held.reduce((bytes, { keys }) => bytes + 400 + keys.length * 8, 0)];
  });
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
      const nested = await nestedProperties(reader, revision, set, name);
      const members = nested
        .filter(({ property }) => property.fact.name !== name)
        .sort((a, b) => byPrecedence(b.property, a.property));
      const size = definitions.size || members.length ? revision.entityCount : 0;
      const column: Column = { values: new Array(size), dimensions: new Array(size) };
      for (const {
        property: { fact },
        keys,
      } of members) {
        const [value, dimension] = [storedSiOf(fact) ?? storedValueOf(fact) ?? undefined, storedDimensionOf(fact)];
        for (const ordinal of keys.map(ordinalOf))
          [column.values[ordinal], column.dimensions[ordinal]] = [value, dimension];
      }
      const rows = definitions.size ? await reader.reads.propertyValues([...definitions.keys()]) : [];
      const standingOf = ({ origin, definition, qualifier }: ValueRow) => ({
        origin,
        set: definitions.get(definition)?.set ?? "",
        qualifier: qualifier ?? undefined,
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

  const lookup = <Part extends keyof Column>(qualifier: Part) =>
    acrossRevisions(revisions, async (revision) => {
      const items = (await columnOf(revision))[qualifier];
      return (ordinal) => items[ordinal] as Column[Part][number];
    });
  const [valueAt, dimensionAt] = await Promise.all([lookup("values"), lookup("dimensions")]);
  return { valueAt, dimensionAt };
}
