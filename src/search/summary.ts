import type { EntityKey } from "../base/index.js";
import { compareNaturally, forEachPaced, InputError, meanOf, quoted, SUM_SCALE, unique } from "../base/index.js";
import type { FieldValue, FieldValues, ListField, Reader } from "../building/index.js";
import { fieldValues, revisionsAmong } from "../building/index.js";
import { baseSymbolOf, describeDimension, dimensionOf, fromSi, parseUnit, tidy, unitFor } from "../standard/index.js";
import type { Revision } from "../store/index.js";
import { checkChoices, type FieldOrProperty, namedColumn } from "./choices.js";
import type { Selection } from "./filter/index.js";
import { checkPageSize } from "./paging.js";
import { select } from "./select.js";
import { smallestOf } from "./smallestOf.js";

export interface Measure extends Omit<FieldOrProperty, "field"> {
  unit?: string | null;
}

export interface SummaryArgs {
  of: "ELEMENTS" | "LOCATIONS";
  groupBy: FieldOrProperty[];
  measures: Measure[];
  first: number;
}

export interface SummaryRow {
  keys: (string | null)[];
  /** The key of the entity behind each key, if there is one. */
  entityKeys: (EntityKey | null)[];
  count: number;
  measures: ReturnType<typeof statisticsOf>[];
}

interface Totals {
  count: number;
  sum: number;
  scaledSum: number;
  min: number;
  max: number;
  dimension: string | undefined;
}

/** A row, or on the way to one a step for each dimension. */
interface Group {
  values: (FieldValue | null)[];
  next?: Map<FieldValue | null, Group>;
  count: number;
  totals: Totals[];
}

const NO_TOTALS = { count: 0, sum: 0, scaledSum: 0, min: Infinity, max: -Infinity };

/** A missing key comes last. */
function byKeys({ keys: a }: Pick<SummaryRow, "keys">, { keys: b }: Pick<SummaryRow, "keys">): number {
  const orderAt = (at: number) =>
    Number(a[at] === null) - Number(b[at] === null) || compareNaturally(a[at] ?? "", b[at] ?? "");
  return a.reduce((order, _, at) => order || orderAt(at), 0);
}

export async function summarize(reader: Reader, selection: Selection, { of, groupBy, measures, first }: SummaryArgs) {
  checkPageSize(first);
  checkChoices(groupBy, "groupBy");
  checkChoices(measures, "measures");
  const units = measures.map(({ unit, property, latest }) =>
    unit == null ? undefined : unitFor((property ?? latest)?.name, parseUnit(unit)),
  );
  const keys = await select(reader, selection, { kind: of === "LOCATIONS" ? "Location" : "Element" });
  await reader.budget.pace();
  const revisions = revisionsAmong(reader, keys);
  const [dimensions, columns] = await Promise.all([
    Promise.all(groupBy.map((choice) => dimensionValues(reader, revisions, choice))),
    Promise.all(measures.map((measure) => namedColumn(reader, revisions, measure))),
  ]);

  const rows: Group[] = [];
  function groupOf(values: Group["values"]): Group {
    const isRow = values.length === dimensions.length;
    const totals = isRow ? units.map((unit) => ({ ...NO_TOTALS, dimension: unit && dimensionOf(unit) })) : [];
    const group = { values, next: isRow ? undefined : new Map(), count: 0, totals };
    if (isRow) rows.push(group);
    reader.budget.chargeObjects(1);
    return group;
  }
  function addTo(totals: Totals, measure: number, key: EntityKey): void {
    const value = columns[measure]?.valueAt(key);
    if (typeof value !== "number") return;
    const dimension = columns[measure]?.dimensionAt(key) ?? "";
    totals.dimension ??= dimension;
    if (dimension !== totals.dimension) {
      const both = `${units[measure]?.symbol ?? describeDimension(totals.dimension)} and ${describeDimension(dimension)}`;
      throw new InputError(
        `${quoted((measures[measure]?.property ?? measures[measure]?.latest)?.name ?? "")} cannot be added up: ${both} are unlike dimensions. Name the set, narrow the filter, or change the unit.`,
      );
    }
    totals.count++;
    totals.sum += value;
    totals.scaledSum += value / SUM_SCALE;
    if (value < totals.min) totals.min = value;
    if (value > totals.max) totals.max = value;
  }
  function enter(group: Group, value: FieldValue | null, key: EntityKey): void {
    let next = group.next?.get(value);
    if (!next) {
      next = groupOf([...group.values, value]);
      group.next?.set(value, next);
    }
    count(next, key);
  }
  function count(group: Group, key: EntityKey): void {
    const value = dimensions[group.values.length]?.valueAt(key);
    if (value === undefined) {
      group.count++;
      for (let measure = 0; measure < columns.length; measure++) addTo(group.totals[measure] as Totals, measure, key);
    } else if (!Array.isArray(value)) enter(group, value, key);
    else for (const item of value.length ? value : [null]) enter(group, item, key);
  }
  const top = groupOf([]);
  await forEachPaced(reader.budget, keys, (key) => count(top, key));

  const textOf = (value: FieldValue | null, at: number) => (value === null ? null : dimensions[at]?.textOf(value));
  const withKeys = (row: Group) => ({ ...row, keys: row.values.map((value, at) => textOf(value, at) ?? null) });
  const best = await smallestOf(reader.budget, rows, first, withKeys, (a, b) => b.count - a.count || byKeys(a, b));
  const page = best.map(
    (row): SummaryRow => ({
      keys: row.keys,
      entityKeys: row.values.map((value) => (typeof value === "number" ? value : null)),
      count: row.count,
      measures: row.totals.map((totals, measure) => statisticsOf(totals, units[measure])),
    }),
  );
  return { totalCount: keys.length, rowCount: rows.length, rows: page };
}

function statisticsOf(
  { count, sum, scaledSum, min, max, dimension = "" }: Totals,
  unit: ReturnType<typeof parseUnit> | undefined,
) {
  const symbol = unit?.symbol ?? baseSymbolOf(dimension);
  if (!count) return { count, unit: symbol };
  const mean = fromSi(meanOf(sum, scaledSum, count), unit);
  // With an offset, as in °C, the sum of the converted values is not the converted sum.
  const total = tidy(unit?.offset ? mean * count : fromSi(sum, unit));
  return { count, sum: total, min: fromSi(min, unit), max: fromSi(max, unit), mean: tidy(mean), unit: symbol };
}

/** A number makes a key in SI, with its unit, so that files in different units share a row. */
async function dimensionValues(
  reader: Reader,
  revisions: Revision[],
  { field, property }: FieldOrProperty,
): Promise<FieldValues> {
  if (!property) return fieldValues(reader, revisions, field as ListField);
  const { valueAt, dimensionAt } = await namedColumn(reader, revisions, { property });
  const label = (value: string | number | boolean, key: EntityKey) =>
    typeof value === "number"
      ? `${Number(value.toPrecision(12))} ${baseSymbolOf(dimensionAt(key) ?? "") ?? ""}`.trimEnd()
      : String(value);
  return {
    valueAt(key) {
      const value = valueAt(key);
      if (value === undefined) return null;
      return Array.isArray(value) ? unique(value.map((item) => label(item, key))) : label(value, key);
    },
    textOf: String,
  };
}
