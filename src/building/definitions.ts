import { type DefinitionKey, definitionKeyOf, ordinalOf } from "../base/index.js";
import { byPrecedence, type NameMatch, nameTest } from "../model/index.js";
import type { PropertyDefinition, Revision, StoredValue, ValueRow } from "../store/index.js";
import { acrossRevisions, type ByKey } from "./columns.js";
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
  const found: KeyedDefinition[] = [];
  revisions.forEach((revision, position) => {
    all[position]?.forEach((definition, ordinal) => {
      if (isName(definition.name) && isSet(definition.set))
        found.push({ ...definition, key: definitionKeyOf(revision.key, ordinal) });
    });
  });
  return found;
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
  const columnOf = (revision: Revision) =>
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
  const lookup = <Part extends keyof Column>(part: Part) =>
    acrossRevisions(revisions, async (revision) => {
      const items = (await columnOf(revision))[part];
      return (ordinal) => items[ordinal] as Column[Part][number];
    });
  const [valueAt, dimensionAt] = await Promise.all([lookup("values"), lookup("dimensions")]);
  return { valueAt, dimensionAt };
}
