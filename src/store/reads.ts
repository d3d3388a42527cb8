import {
  batchesOf,
  type ClassKey,
  type DefinitionKey,
  type EntityKey,
  type RevisionKey,
  type SetKey,
} from "../base/index.js";
import {
  ASSET_FIELDS,
  type AssetRecord,
  byPropertyName,
  type Origin,
  type Property,
  type PropertySet,
  type Scalar,
} from "../model/index.js";
import type { Database } from "./Database.js";
import type { Entity } from "./records.js";

/** With the length of its stored text, by which a cache weighs it. */
export type Sized<Value> = [value: Value, length: number];

/** Few rows are quicker to decode, and small ones let a request be stopped before it has read too much. */
const ITEMS_PER_ROW = 25;
const inBatches = (items: readonly unknown[]) => ({ batches: [...batchesOf(items, ITEMS_PER_ROW)] });
const lengthOfTexts = (texts: string[]) => texts.reduce((sum, text) => sum + text.length, 0);

/** Parsing takes a while where there is much, so it gives way between rows. */
async function parsedRows<Row, Item>(database: Database, rows: Row[], parse: (row: Row) => Item[]): Promise<Item[]> {
  const items: Item[] = [];
  for (const row of rows) {
    const pause = items.length && database.budget?.pauseIfDue();
    if (pause) await pause;
    items.push(...parse(row));
  }
  return items;
}

async function records(database: Database, statement: string, wanted: readonly unknown[]): Promise<Sized<Entity>[]> {
  const rows = await database.read<{ records: string[] }>(statement, inBatches(wanted), {
    weigh: (row) => lengthOfTexts(row.records),
  });
  return parsedRows(database, rows, (row) => row.records.map((text) => [JSON.parse(text), text.length]));
}

export const entitiesByKey = (database: Database, keys: readonly EntityKey[]) =>
  records(database, "entities/by-key", keys);

export const entitiesById = (database: Database, wanted: (readonly [id: string, revision: RevisionKey])[]) =>
  records(database, "entities/by-id", wanted);

type StoredSet = [key: SetKey, name: string, quantities: boolean, method: string | null, records: string[]];

function parseSet([key, name, quantities, method, texts]: StoredSet): [SetKey, Sized<PropertySet>] {
  const json = `[${texts.join()}]`;
  const properties: Property[] = JSON.parse(json);
  for (const property of properties) property.set = name;
  return [
    key,
    [
      { name, quantities, methodOfMeasurement: method ?? undefined, properties: properties.sort(byPropertyName) },
      json.length,
    ],
  ];
}

export async function setsByKey(database: Database, keys: readonly SetKey[]): Promise<Map<SetKey, Sized<PropertySet>>> {
  const rows = await database.read<{ sets: StoredSet[] }>("properties/sets-by-key", inBatches(keys), {
    weigh: ({ sets }) => sets.reduce((sum, [, , , , texts]) => sum + lengthOfTexts(texts), 0),
  });
  return new Map(await parsedRows(database, rows, ({ sets }) => sets.map(parseSet)));
}

export type StoredValue = Scalar | Scalar[];

export interface ValueRow {
  definition: DefinitionKey;
  origin: Origin;
  qualifier: string | null;
  keys: EntityKey[];
  /** An empty list stands for null. */
  values: StoredValue[];
}

export const propertyValues = (database: Database, definitions: DefinitionKey[]) =>
  database.read<ValueRow>("properties/values", { definitions });

export interface RecordRow {
  definition: DefinitionKey;
  /** A Property as JSON, less its set. */
  record: string;
  keys: EntityKey[];
}

export const propertyRecords = (database: Database, definitions: DefinitionKey[]) =>
  database.read<RecordRow>(
    "properties/records",
    { definitions },
    { weigh: ({ record, keys }) => record.length + keys.length * 8 },
  );

export async function propertyNumbers(
  database: Database,
  definitions: DefinitionKey[],
): Promise<{ keys: EntityKey[]; numbers: number[] }> {
  const [row] = await database.read<{ keys: EntityKey[]; numbers: number[] }>("properties/numbers", { definitions });
  return row ?? { keys: [], numbers: [] };
}

/** Some properties, or one field of some classes' entities. */
export type TextSource = { definitions: DefinitionKey[] } | { field: string; classKeys: ClassKey[] };

export async function distinctTexts(database: Database, of: TextSource): Promise<string[]> {
  const [row] = await database.read<{ texts: string[] }>(
    "field" in of ? "entities/field-texts" : "properties/texts",
    of,
  );
  return row?.texts ?? [];
}

/** Leaves out an entity whose record is empty. */
export async function assetsByKey(
  database: Database,
  keys: readonly EntityKey[],
): Promise<Map<EntityKey, Partial<AssetRecord>>> {
  type Row = { key: EntityKey; values: (Scalar | null)[] };
  const rows = await database.read<Row>("entities/assets", { keys, fields: ASSET_FIELDS });
  const recordOf = (values: Row["values"]) =>
    Object.fromEntries(ASSET_FIELDS.map((field, i) => [field, values[i] ?? undefined]));
  return new Map(rows.map(({ key, values }) => [key, recordOf(values)]));
}
