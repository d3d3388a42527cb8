import { append, compareText, groupBy, unique } from "../base/index.js";
import { byPrecedence, type NameMatch, nameTest, type Scalar, type Standing } from "../model/index.js";
import type { Revision } from "../store/index.js";
import { acrossRevisions, type ByKey } from "./byKey.js";
import type { Reader } from "./Reader.js";
import type { ColumnTable, PropertyCell, PropertyName, SetLayout } from "./record/index.js";
import { nameInProject, propertyColumnName, propertyOfColumn } from "./record/index.js";

export interface PropertyRef {
  name: string;
  set?: string | null;
}

export interface PropertyColumn {
  /** A number is in SI. */
  valueAt: ByKey<Scalar | Scalar[] | undefined>;
  /** Undefined unless the value is a number or a list of them. */
  dimensionAt: ByKey<string | undefined>;
}

const listedIn = new WeakMap<ColumnTable, Map<string, PropertyName[]>>();

/** By the model's key as a project's table has it before each name; under the empty text for a file's table. */
function propertiesListedIn(table: ColumnTable, isProject: boolean): Map<string, PropertyName[]> {
  let listed = listedIn.get(table);
  if (listed) return listed;
  listed = new Map();
  for (const column of table.keys()) {
    const start = isProject ? column.slice(0, column.indexOf(" ") + 1) : "";
    const property = propertyOfColumn(column.slice(start.length));
    if (property) append(listed, start, property);
  }
  listedIn.set(table, listed);
  return listed;
}

/** Those that a revision has a column for, which may be empty by now. Only a name that is spelt out finds a member. */
export async function propertiesNamed(
  reader: Reader,
  revision: Revision,
  set: NameMatch,
  name: NameMatch,
): Promise<PropertyName[]> {
  const [file, project] = await reader.columns.tablesOf(revision);
  const [isSet, isName] = [nameTest(set), nameTest(name)];
  const fits = (each: PropertyName) =>
    (each.is === "property" || typeof name === "string") && isName(each.name) && isSet(each.set);
  const stated = propertiesListedIn(file, false).get("") ?? [];
  const added = (project && propertiesListedIn(project, true).get(nameInProject(revision, ""))) ?? [];
  await reader.budget.pace(stated.length);
  return [...stated.filter(fits), ...added.filter((each) => fits(each) && !file.has(propertyColumnName(each)))];
}

export interface NamedCells extends PropertyName {
  /** By ordinal. */
  cells: (PropertyCell[] | null)[];
}

export async function propertyCellsIn(
  reader: Reader,
  revision: Revision,
  set: NameMatch,
  name: NameMatch,
): Promise<NamedCells[]> {
  const named = await propertiesNamed(reader, revision, set, name);
  return Promise.all(
    named.map(async (each) => ({ ...each, cells: await reader.columns.get(revision, propertyColumnName(each)) })),
  );
}

/** Those of some columns' values; undefined for any that is no number. It looks no further once it has found `wanted`. */
export function dimensionsAmong(columns: NamedCells[], wanted: string): (string | undefined)[] {
  const found = new Set<string | undefined>();
  for (const { cells } of columns) {
    for (const held of cells) {
      if (held) for (const { value, dimension } of held) if (value !== null) found.add(dimension);
      if (held && found.has(wanted)) return [...found];
    }
  }
  return [...found];
}

const standingOf = ({ set }: PropertyName, { origin = "OWN", qualifier }: PropertyCell): Standing => ({
  set,
  origin,
  qualifier,
});

/** A member counts only where no property has its path for a name. */
function prevailingCell(columns: NamedCells[], ordinal: number): PropertyCell | undefined {
  let best: [NamedCells, PropertyCell] | undefined;
  for (const column of columns) {
    for (const cell of column.cells[ordinal] ?? []) {
      const order = best
        ? compareText(best[0].is, column.is) || byPrecedence(standingOf(column, cell), standingOf(...best))
        : -1;
      if (order < 0) best = [column, cell];
    }
  }
  return best?.[1];
}

/** One property of every entity, chosen by precedence as a field chooses it. */
export async function propertyColumn(
  reader: Reader,
  revisions: readonly Revision[],
  { set = null, name }: PropertyRef,
): Promise<PropertyColumn> {
  const cellAt = await acrossRevisions(revisions, async (revision) => {
    const columns = await propertyCellsIn(reader, revision, set, name);
    const only = columns.length === 1 ? columns[0]?.cells : undefined;
    return (ordinal) => (only?.[ordinal]?.length === 1 ? only[ordinal][0] : prevailingCell(columns, ordinal));
  });
  return {
    valueAt(key) {
      const cell = cellAt(key);
      return cell?.si ?? cell?.value ?? undefined;
    },
    dimensionAt: (key) => cellAt(key)?.dimension,
  };
}

/** By set: the properties that each entity has in it, by ordinal. */
export async function setLayoutsIn(
  reader: Reader,
  revision: Revision,
): Promise<[set: string, layouts: () => Promise<(SetLayout | null)[]>][]> {
  const [file, project = new Map()] = await reader.columns.tablesOf(revision);
  const namesIn = (table: ColumnTable, start: string) =>
    [...table.keys()].filter((name) => name.startsWith(start)).map((name) => name.slice(start.length));
  const sets = unique([...namesIn(file, "set "), ...namesIn(project, nameInProject(revision, "set "))]);
  return sets.map((set) => [set, () => reader.columns.get(revision, `set ${set}`)]);
}

/** The data type that a property has on most of a file's entities. */
export function usualTypeOf(
  reader: Reader,
  revision: Revision,
  set: string,
  name: string,
): Promise<{ dataType?: string }> {
  return reader.cache.get(`usual type ${revision.fileKey} ${JSON.stringify([set, name])}`, async () => {
    const counts = new Map<string, number>();
    for (const [layout, holders] of groupBy(await reader.columns.stated(revision, `set ${set}`), (each) => each)) {
      const dataType = layout?.find(([other]) => other === name)?.[1];
      if (dataType) counts.set(dataType, (counts.get(dataType) ?? 0) + holders.length);
    }
    return [{ dataType: [...counts].sort((a, b) => b[1] - a[1])[0]?.[0] }, 100];
  });
}
