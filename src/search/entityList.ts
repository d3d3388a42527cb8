import { compareNaturally, compareText, type EntityKey, entityKeyOf } from "../base/index.js";
import { acrossRevisions, type ByKey, fieldValues, type Reader, revisionsAmong, viewOf } from "../building/index.js";
import { type EntityId, parseEntityId } from "../identity/index.js";
import { dependantsIn } from "../network/index.js";
import type { Entity, Revision } from "../store/index.js";
import { checkChoices, type FieldOrProperty, namedColumn } from "./choices.js";
import { indexPast } from "./idOrder.js";
import { Connection, Cursors, type Page, type PageArgs } from "./paging.js";
import { smallestOf } from "./smallestOf.js";

export interface ListArgs extends PageArgs {
  filter?: unknown;
  orderBy?: (FieldOrProperty & { descending: boolean })[] | null;
}

type SortValue = string | number | boolean | null;
/** A cursor holds the id and then the sort values, so it keeps its place whatever is added or removed. */
type Position = [id: string, ...values: SortValue[]];

const isPosition = (position: unknown): position is Position =>
  Array.isArray(position) &&
  typeof position[0] === "string" &&
  parseEntityId(position[0]) !== null &&
  position.every((item) => item === null || typeof item !== "object");

/** Missing values come last in either direction. */
function compareValues(a: SortValue, b: SortValue, descending: boolean): number {
  if (a === b) return 0;
  if (a === null || b === null) return a === null ? 1 : -1;
  const alike = () => (typeof a === "string" ? compareNaturally(a, b as string) : Number(a) - Number(b));
  const order = typeof a === typeof b ? alike() : compareText(typeof a, typeof b);
  return descending ? -order : order;
}

/** Pages through entities, given their keys in order of id. */
export function entityList(reader: Reader, name: () => unknown, keys: readonly EntityKey[], args: ListArgs) {
  const orderBy = args.orderBy ?? [];
  checkChoices(orderBy, "orderBy");
  const cursors = new Cursors(() => [name(), args.filter ?? null, orderBy], args);
  const after = cursors.after(isPosition);

  async function load(): Promise<Page<Entity>> {
    const past = after ? await indexPast(reader, keys, parseEntityId(after[0]) as EntityId) : 0;
    const rows = orderBy.length
      ? await sortedRows(reader, keys, args, after && { past, values: after.slice(1) })
      : keys.slice(past, past + args.first + 1).map((key) => ({ key, values: [] }));
    const nodes = await reader.entities(rows.slice(0, args.first).map(({ key }) => key));
    const positionOf = (index: number) => [reader.idOf(nodes[index] as Entity), ...(rows[index] as Row).values];
    return { nodes, hasNextPage: rows.length > args.first, positionOf };
  }
  return new Connection(cursors, () => keys.length, load);
}

type Row = { key: EntityKey; values: SortValue[] };
/** A cursor's sort values, and the index of the first key whose id comes after its id. */
type Start = { values: SortValue[]; past: number };

/** The page's, and one more. */
async function sortedRows(reader: Reader, keys: readonly EntityKey[], args: ListArgs, start?: Start): Promise<Row[]> {
  await reader.budget.pace();
  const [orderBy, revisions] = [args.orderBy ?? [], revisionsAmong(reader, keys)];
  const columns = await Promise.all(orderBy.map((order) => sortValues(reader, revisions, order)));
  function compare(key: EntityKey, values: SortValue[]): number {
    let order = 0;
    for (let i = 0; order === 0 && i < columns.length; i++)
      order = compareValues(columns[i]?.(key) ?? null, values[i] ?? null, orderBy[i]?.descending ?? false);
    return order;
  }
  function rowOf(key: EntityKey, index: number, bar?: Row): Row | undefined {
    if (bar && compare(key, bar.values) >= 0) return undefined;
    // Among those that tie with the cursor, the id decides.
    if (start && (compare(key, start.values) || index - start.past) < 0) return undefined;
    return { key, values: columns.map((column) => column(key)) };
  }
  return smallestOf(reader.budget, keys, args.first + 1, rowOf, (a, b) => compare(a.key, b.values));
}

async function sortValues(reader: Reader, revisions: Revision[], choice: FieldOrProperty): Promise<ByKey<SortValue>> {
  if (choice.field === "DEPENDANTS")
    return acrossRevisions(revisions, async (revision) => {
      const dependantsOf = await dependantsIn(viewOf(reader, revision));
      return (ordinal) => dependantsOf(entityKeyOf(revision.key, ordinal));
    });
  if (!choice.field) {
    const { valueAt } = await namedColumn(reader, revisions, choice);
    return (key) => {
      const value = valueAt(key);
      return (Array.isArray(value) ? value[0] : value) ?? null;
    };
  }
  const { valueAt, textOf } = await fieldValues(reader, revisions, choice.field);
  return (key) => {
    const value = valueAt(key);
    return value === null || Array.isArray(value) ? null : textOf(value);
  };
}
