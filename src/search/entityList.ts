import { compareNaturally, compareText, type EntityKey, type Json, whenReady } from "../base/index.js";
import { type ByKey, fieldValues, type Reader, revisionsAmong } from "../building/index.js";
import { type EntityId, parseEntityId } from "../identity/index.js";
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
  const order =
    typeof a !== typeof b
      ? compareText(typeof a, typeof b)
      : typeof a === "string"
        ? compareNaturally(a, b as string)
        : Number(a) - Number(b);
  return descending ? -order : order;
}

/** Pages through entities, given their keys in order of id. */
export function entityList(
  reader: Reader,
  name: () => unknown,
  keys: readonly EntityKey[],
  args: ListArgs,
): Connection<Entity> {
  const orderBy = args.orderBy ?? [];
  checkChoices(orderBy, "orderBy");
  const cursors = new Cursors(() => [name(), args.filter ?? null, orderBy], args);
  const after = cursors.after(isPosition);
  const pageOf = (found: EntityKey[], valuesOf: (key: EntityKey) => Json[]) =>
    whenReady(
      reader.entities(found.slice(0, args.first)),
      (nodes): Page<Entity> => ({
        nodes,
        hasNextPage: found.length > args.first,
        positionOf: (index) => [reader.idOf(nodes[index] as Entity), ...valuesOf(found[index] as EntityKey)],
      }),
    );
  return new Connection(
    cursors,
    () => keys.length,
    () =>
      whenReady(after ? indexPast(reader, keys, parseEntityId(after[0]) as EntityId) : 0, async (past) => {
        if (!orderBy.length) return pageOf(keys.slice(past, past + args.first + 1), () => []);
        await reader.budget.pace();
        const revisions = revisionsAmong(reader, keys);
        const columns = await Promise.all(orderBy.map((order) => sortValues(reader, revisions, order)));
        const valuesOf = (key: EntityKey) => columns.map((column) => column(key));
        const compare = (key: EntityKey, values: SortValue[]) => {
          let order = 0;
          for (let i = 0; order === 0 && i < columns.length; i++) {
            order = compareValues(
              (columns[i] as ByKey<SortValue>)(key),
              values[i] ?? null,
              orderBy[i]?.descending ?? false,
            );
          }
          return order;
        };
        const afterValues = after?.slice(1) as SortValue[] | undefined;
        const isAhead = (key: EntityKey, index: number) => {
          const order = afterValues ? compare(key, afterValues) : 1;
          // Among those that tie with the cursor, the id decides.
          return order === 0 ? index >= past : order > 0;
        };
        const best = await smallestOf<EntityKey, { key: EntityKey; values: SortValue[] }>(
          reader.budget,
          keys,
          args.first + 1,
          (key, index, bar) =>
            (bar && compare(key, bar.values) >= 0) || !isAhead(key, index) ? undefined : { key, values: valuesOf(key) },
          (a, b) => compare(a.key, b.values),
        );
        return pageOf(
          best.map(({ key }) => key),
          valuesOf,
        );
      }),
  );
}

async function sortValues(reader: Reader, revisions: Revision[], choice: FieldOrProperty): Promise<ByKey<SortValue>> {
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
