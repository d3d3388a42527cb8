import { compareText, keyOf } from "../base/index.js";
import { type NameMatch, nameTest, ORIGINS } from "../model/index.js";
import { type PropertyDefinition, propertyValues, type Revision, type StoredValue } from "../store/index.js";
import { acrossRevisions, type ByKey } from "./columns.js";
import type { Reader } from "./Reader.js";

export interface KeyedDefinition extends PropertyDefinition {
  key: number;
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
        found.push({ ...definition, key: keyOf(revision.key, ordinal) });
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

/** One property of every entity, chosen as `findProperty` does: the nearest origin wins, then the first set. */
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
      const rows = size ? await propertyValues(reader.store.database, [...definitions.keys()]) : [];
      const setOf = (key: number) => definitions.get(key)?.set ?? "";
      // The winner is written last.
      rows.sort(
        (a, b) =>
          ORIGINS.indexOf(b.origin) - ORIGINS.indexOf(a.origin) ||
          compareText(setOf(b.definition), setOf(a.definition)),
      );
      let bytes = size * 16;
      for (const { definition, keys, values } of rows) {
        const [base, dimension] = [keyOf(revision.key, 0), definitions.get(definition)?.dimension];
        keys.forEach((key, i) => {
          const value = values[i];
          column.values[key - base] = Array.isArray(value) && !value.length ? undefined : value;
          column.dimensions[key - base] = dimension;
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
