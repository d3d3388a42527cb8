import { batchesOf, type EntityKey, type Soon, whenReady } from "../../base/index.js";
import type { Entity } from "../../store/index.js";
import type { Reader } from "../Reader.js";
import type { ProjectEdits } from "./ProjectEdits.js";
import type { Topic } from "./topics.js";

const BATCH_ENTITIES = 2000;
const BYTES_PER_VALUE = 150;

/** How many earlier states are looked for in the cache, to go on from. */
const STATES_TRIED = 8;

export interface ValueKind<Value> {
  /** With the project's state, it names the values for the caches. */
  name: string;
  topics: readonly Topic[];
  /** Given the entity as it is shown. */
  valueOf(entity: Entity): Soon<Value>;
  /** Those that differ from the file's with no edit at all. */
  unedited?(): Promise<ReadonlyMap<EntityKey, Value>>;
}

export async function valuesAt<Value>(
  reader: Reader,
  keys: readonly EntityKey[],
  read: (entity: Entity) => Soon<Value>,
  values = new Map<EntityKey, Value>(),
): Promise<Map<EntityKey, Value>> {
  for (const batch of batchesOf(keys, BATCH_ENTITIES)) {
    const found = await Promise.all(batch.map((key) => whenReady(reader.shownEntity(key), read)));
    for (const [index, key] of batch.entries()) values.set(key, found[index] as Value);
  }
  return values;
}

/**
 * One value of every entity that an edit reaches, for filters, sorts and sums, which start from what the files state.
 * After an edit, only the entities that it reaches are read again.
 */
export function editedValues<Value>(
  reader: Reader,
  edits: ProjectEdits,
  kind: ValueKind<Value>,
): Promise<ReadonlyMap<EntityKey, Value>> {
  const { log, project } = edits;
  const keyAt = (version: number) =>
    `edited ${kind.name} ${project.revisions.map(({ key }) => key)} v${project.version} e${version}`;
  const last = edits.lastChangeOf(kind.topics);

  function latestKnown(): [version: number, values: ReadonlyMap<EntityKey, Value>] | undefined {
    for (let version = last, tries = 0; version > 0 && tries < STATES_TRIED; tries++) {
      version = log.lastChangeOf(kind.topics, version - 1);
      const values = reader.takeDerived<ReadonlyMap<EntityKey, Value>>(keyAt(version));
      if (values) return [version, values];
    }
    return undefined;
  }

  return reader.derive(keyAt(last), async () => {
    const [version, known] = latestKnown() ?? [0, await kind.unedited?.()];
    const keys = await edits.reachOf(log.differing(version, last, kind.topics));
    const values = await valuesAt(reader, keys, kind.valueOf, new Map(known));
    return [values, values.size * BYTES_PER_VALUE];
  });
}
