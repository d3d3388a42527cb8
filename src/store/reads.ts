import type { ClassKey, DefinitionKey, EntityKey, SetKey } from "../base/index.js";
import { ASSET_FIELDS, type AssetRecord, type Origin, type Scalar } from "../model/index.js";
import type { Database } from "./Database.js";

export type StoredValue = Scalar | Scalar[];

export interface ValueRow {
  definition: DefinitionKey;
  origin: Origin;
  qualifier: string | null;
  sets: SetKey[];
  /** One for each set. An empty list stands for null. */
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
