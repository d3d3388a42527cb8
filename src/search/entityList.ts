import {
  compareNaturally,
  compareText,
  firstIndexWhere,
  InputError,
  type Json,
  keyOf,
  whenReady,
} from "../base/index.js";
import {
  type ByKey,
  type Entity,
  fieldValues,
  type ListField,
  type PropertyRef,
  propertyColumn,
  type Reader,
  revisionsAmong,
} from "../building/index.js";
import { parseEntityId } from "../identity/index.js";
import type { Revision } from "../store/index.js";
import { Connection, Cursors, type Page, type PageArgs } from "./paging.js";

export interface FieldOrProperty {
  field?: ListField | null;
  property?: PropertyRef | null;
}

export interface ListArgs extends PageArgs {
  filter?: unknown;
  orderBy?: (FieldOrProperty & { descending: boolean })[] | null;
}

const MAX_CHOICES = 8;

export function checkChoices(choices: FieldOrProperty[], argument: string): void {
  if (choices.length > MAX_CHOICES) throw new InputError(`\`${argument}\` takes at most ${MAX_CHOICES} items.`);
  if (choices.some(({ field, property }) => !field === !property))
    throw new InputError(`Each item of \`${argument}\` needs either \`field\` or \`property\`.`);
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
  keys: readonly number[],
  args: ListArgs,
): Connection<Entity> {
  const orderBy = args.orderBy ?? [];
  checkChoices(orderBy, "orderBy");
  const cursors = new Cursors(() => [name(), args.filter ?? null, orderBy], args);
  const after = cursors.after(isPosition);
  const pageOf = (found: number[], valuesOf: (key: number) => Json[]) =>
    whenReady(
      reader.entities(found.slice(0, args.first)),
      (nodes): Page<Entity> => ({
        nodes,
        hasNextPage: found.length > args.first,
        positionOf: (index) => [reader.lastingIdOf(nodes[index] as Entity), ...valuesOf(found[index] as number)],
      }),
    );
  return new Connection(
    cursors,
    () => keys.length,
    () =>
      whenReady(after ? indexPast(reader, keys, after[0]) : 0, async (past) => {
        if (!orderBy.length) return pageOf(keys.slice(past, past + args.first + 1), () => []);
        const revisions = revisionsAmong(reader, keys);
        const columns = await Promise.all(orderBy.map((order) => sortValues(reader, revisions, order)));
        const valuesOf = (key: number) => columns.map((column) => column(key));
        const compare = (key: number, values: SortValue[]) => {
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
        const isAhead = (key: number, index: number) =>
          !afterValues || (compare(key, afterValues) || index - past + 0.5) > 0;
        return pageOf(smallest(keys, args.first + 1, isAhead, compare, valuesOf), valuesOf);
      }),
  );
}

/** The first `count` in one pass, so that a late page costs what the first does. Ties stay in the given order. */
function smallest(
  keys: readonly number[],
  count: number,
  qualifies: (key: number, index: number) => boolean,
  compare: (key: number, values: SortValue[]) => number,
  valuesOf: (key: number) => SortValue[],
): number[] {
  let best: [key: number, values: SortValue[]][] = [];
  let bar: SortValue[] | undefined;
  const trim = () => {
    best = best.sort(([a], [, values]) => compare(a, values)).slice(0, count);
    bar = best[count - 1]?.[1];
  };
  keys.forEach((key, index) => {
    if ((bar && compare(key, bar) >= 0) || !qualifies(key, index)) return;
    if (best.push([key, valuesOf(key)]) >= 2 * count) trim();
  });
  trim();
  return best.map(([key]) => key);
}

/** The index of the first key whose id comes after this one, which need not exist any more. */
async function indexPast(reader: Reader, keys: readonly number[], id: string): Promise<number> {
  const { modelId = "", localId = "" } = parseEntityId(id) ?? {};
  const prefixAt = (index: number) => `${reader.revisionOf(keys[index] as number).modelId}/`;
  const start = firstIndexWhere(keys.length, (index) => prefixAt(index) >= `${modelId}/`);
  if (start === keys.length || prefixAt(start) !== `${modelId}/`) return start;
  const revision = reader.revisionOf(keys[start] as number);
  const [ids, base] = [await reader.blob(revision, "id"), keyOf(revision.key, 0)];
  return firstIndexWhere(
    keys.length,
    (index) => index >= start && (ids[(keys[index] as number) - base] ?? "\uffff") > localId,
  );
}

async function sortValues(
  reader: Reader,
  revisions: Revision[],
  { field, property }: FieldOrProperty,
): Promise<ByKey<SortValue>> {
  if (property) {
    const { valueAt } = await propertyColumn(reader, revisions, property);
    return (key) => {
      const value = valueAt(key);
      return (Array.isArray(value) ? value[0] : value) ?? null;
    };
  }
  const { valueAt, textOf } = await fieldValues(reader, revisions, field as ListField);
  return (key) => {
    const value = valueAt(key);
    return value === null || Array.isArray(value) ? null : textOf(value);
  };
}
