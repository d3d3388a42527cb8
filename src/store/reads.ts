import { byPropertyName, type Origin, type Property, type PropertySet } from "../model/index.js";
import type { Database } from "./Database.js";
import type { EntityRecord } from "./records.js";

/** With the length of its stored text, by which a cache weighs it. */
export type Sized<Value> = [value: Value, length: number];

async function records(
  database: Database,
  statement: string,
  parameters: Record<string, unknown>,
): Promise<Sized<EntityRecord>[]> {
  const [row] = await database.read<{ records: string[] }>(statement, parameters);
  return row?.records.map((text) => [JSON.parse(text), text.length]) ?? [];
}

export const entitiesByKey = (database: Database, keys: readonly number[]) =>
  records(database, "entities/by-key", { keys });

export const entitiesById = (database: Database, wanted: (readonly [id: string, revision: number])[]) =>
  records(database, "entities/by-id", { wanted });

export async function setsByKey(database: Database, keys: readonly number[]): Promise<Map<number, Sized<PropertySet>>> {
  const [row] = await database.read<{ sets: [number, string, boolean, string | null, string][] }>(
    "properties/sets-by-key",
    {
      keys,
    },
  );
  return new Map(
    row?.sets.map(([key, name, quantities, method, json]) => {
      const properties: Property[] = JSON.parse(`[${json.slice(1)}]`);
      for (const property of properties) property.set = name;
      return [
        key,
        [
          { name, quantities, methodOfMeasurement: method ?? undefined, properties: properties.sort(byPropertyName) },
          json.length,
        ],
      ];
    }),
  );
}

export type StoredValue = string | number | boolean | (string | number | boolean)[];

export interface ValueRow {
  definition: number;
  origin: Origin;
  keys: number[];
  /** An empty list stands for null. */
  values: StoredValue[];
}

export const propertyValues = (database: Database, definitions: number[]) =>
  database.read<ValueRow>("properties/values", { definitions });

export async function propertyNumbers(
  database: Database,
  definitions: number[],
): Promise<{ keys: number[]; numbers: number[] }> {
  const [row] = await database.read<{ keys: number[]; numbers: number[] }>("properties/numbers", { definitions });
  return row ?? { keys: [], numbers: [] };
}

/** The distinct texts of some properties, or of one field of some classes' entities. */
export async function distinctTexts(
  database: Database,
  of: { definitions: number[] } | { field: string; classKeys: number[] },
): Promise<string[]> {
  const [row] = await database.read<{ texts: string[] }>(
    "field" in of ? "entities/field-texts" : "properties/texts",
    of,
  );
  return row?.texts ?? [];
}
