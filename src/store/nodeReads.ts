import { batchesOf, type EntityKey, type RevisionKey, revisionKeyOf, type SetKey } from "../base/index.js";
import { byPropertyName, type Property, type PropertySet } from "../model/index.js";
import type { Database } from "./Database.js";
import type { Entity, Revision } from "./records.js";

/** With the length of its stored text, by which a cache weighs it. */
export type Sized<Value> = [value: Value, length: number];

/** Gives what each name stands for, in the order of the names. */
export type NodeRead<Name, Value> = (
  database: Database,
  names: readonly Name[],
) => Promise<(Sized<Value> | undefined)[]>;

/** Few rows are quicker to decode, and small ones let a request be stopped before it has read too much. */
export const NODES_PER_ROW = 25;
const inBatches = (items: readonly unknown[]) => ({ batches: [...batchesOf(items, NODES_PER_ROW)] });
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

async function records(database: Database, statement: string, wanted: readonly unknown[]) {
  const rows = await database.read<{ records: string[] }>(statement, inBatches(wanted), {
    weigh: (row) => lengthOfTexts(row.records),
  });
  return parsedRows(database, rows, (row) => row.records.map((text): Sized<Entity> => [JSON.parse(text), text.length]));
}

export const entitiesByKey: NodeRead<EntityKey, Entity> = async (database, keys) => {
  const found = new Map((await records(database, "entities/by-key", keys)).map((sized) => [sized[0].key, sized]));
  return keys.map((key) => found.get(key));
};

export interface EntityName {
  revision: Pick<Revision, "key" | "modelId">;
  localId: string;
}

export const textOfEntityName = (revision: RevisionKey, localId: string): string => `${revision}/${localId}`;

export const entitiesById: NodeRead<EntityName, Entity> = async (database, names) => {
  const wanted = names.map(({ revision, localId }) => [`${revision.modelId}/${localId}`, revision.key]);
  const found = new Map<string, Sized<Entity>>();
  for (const sized of await records(database, "entities/by-id", wanted))
    found.set(textOfEntityName(revisionKeyOf(sized[0].key), sized[0].localId), sized);
  return names.map(({ revision, localId }) => found.get(textOfEntityName(revision.key, localId)));
};

type StoredSet = [key: SetKey, name: string, quantities: boolean, method: string | null, records: string[]];

function parseSet([key, name, quantities, method, texts]: StoredSet): [SetKey, Sized<PropertySet>] {
  const json = `[${texts.join()}]`;
  const properties: Property[] = JSON.parse(json);
  for (const property of properties) property.set = name;
  const set = {
    name,
    quantities,
    methodOfMeasurement: method ?? undefined,
    properties: properties.sort(byPropertyName),
  };
  return [key, [set, json.length]];
}

export const setsByKey: NodeRead<SetKey, PropertySet> = async (database, keys) => {
  const rows = await database.read<{ sets: StoredSet[] }>("properties/sets-by-key", inBatches(keys), {
    weigh: ({ sets }) => sets.reduce((sum, [, , , , texts]) => sum + lengthOfTexts(texts), 0),
  });
  const found = new Map(await parsedRows(database, rows, ({ sets }) => sets.map(parseSet)));
  return keys.map((key) => found.get(key));
};
