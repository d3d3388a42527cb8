import { type CellChanges, Layer, type LayerName, type LayerStore, withLayer } from "./layers.js";

/** Where the cells of one column are. */
export interface ColumnState {
  /** Changes whenever a cell does, and is never used again, so caches go by it. */
  stamp: string;
  /** The lowest first. */
  layers: readonly LayerName[];
  /** What commits have changed since the last checkpoint. It lies on top. */
  recent?: CellChanges;
}

/**
 * Columns by name. Each file has a table of what it states, which never changes. Each project has one of all else: where
 * the building differs from its files, and what people and inference added.
 */
export type ColumnTable = ReadonlyMap<string, ColumnState>;

/** By column. */
export type TableChanges = ReadonlyMap<string, CellChanges>;

export function withChanges(table: ColumnTable, changes: TableChanges, stamp: string): ColumnTable {
  const next = new Map(table);
  for (const [name, cells] of changes) {
    const { layers = [], recent = [] } = table.get(name) ?? {};
    next.set(name, { stamp, layers, recent: new Map([...recent, ...cells]) });
  }
  return next;
}

/** The same cells, with the recent ones written into layers. */
export async function checkpointOf(table: ColumnTable, store: LayerStore): Promise<ColumnTable> {
  const next = new Map<string, ColumnState>();
  for (const [name, { stamp, layers, recent }] of table)
    next.set(name, { stamp, layers: recent ? await withLayer(layers, Layer.of(recent), store) : layers });
  return next;
}

/** Only for one with no recent cells. */
export const tableToText = (table: ColumnTable): string => JSON.stringify([...table]);
export const tableFromText = (text: string): ColumnTable => new Map(JSON.parse(text));

/** JSON has no undefined, so a cell that is taken back is its index alone. */
type CellRow = [index: number, value?: unknown];

const rowOf = (cell: CellRow): CellRow => (cell[1] === undefined ? [cell[0]] : cell);

export const changesToText = (changes: TableChanges): string =>
  JSON.stringify([...changes].map(([name, cells]) => [name, [...cells].map(rowOf)]));

export function changesFromText(text: string): TableChanges {
  const rows: [string, CellRow[]][] = JSON.parse(text);
  return new Map(rows.map(([name, cells]) => [name, new Map(cells.map(([index, value]) => [index, value]))]));
}
