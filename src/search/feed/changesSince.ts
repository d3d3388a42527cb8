import { compareText, type EntityKey, firstIndexWhere } from "../../base/index.js";
import { type ByKey, lastingIdsIn } from "../../building/index.js";
import type { ChangeKind } from "../changes.js";
import type { EntityFilter } from "../filter/index.js";
import { select, selectionOf } from "../select.js";
import type { Standpoint } from "./moments.js";
import { touchedKeys } from "./touchedKeys.js";

export interface ElementChange {
  kind: ChangeKind;
  elementId: string;
}

interface Listed {
  /** In order of id. */
  keys: readonly EntityKey[];
  idOf: ByKey<string>;
}

async function listedAt({ reader, project }: Standpoint, filter: EntityFilter | null | undefined): Promise<Listed> {
  const [keys, idOf] = await Promise.all([
    select(reader, selectionOf(reader, filter), { kind: "Element" }, project.revisions),
    lastingIdsIn(reader, project.revisions),
  ]);
  return { keys, idOf };
}

/** Those that are in only one of two lists. */
function comingsAndGoings(before: Listed, now: Listed): ElementChange[] {
  const changes: ElementChange[] = [];
  for (let [i, j] = [0, 0]; before.keys !== now.keys && (i < before.keys.length || j < now.keys.length); ) {
    const [was, is] = [before.keys[i], now.keys[j]];
    const order =
      was === is ? 0 : was === undefined ? 1 : is === undefined ? -1 : compareText(before.idOf(was), now.idOf(is));
    if (order < 0) changes.push({ kind: "REMOVED", elementId: before.idOf(was as EntityKey) });
    if (order > 0) changes.push({ kind: "ADDED", elementId: now.idOf(is as EntityKey) });
    if (order <= 0) i++;
    if (order >= 0) j++;
  }
  return changes;
}

const isListed = ({ keys, idOf }: Listed, key: EntityKey) =>
  keys[firstIndexWhere(keys.length, (index) => idOf(keys[index] as EntityKey) >= idOf(key))] === key;

const byElementId = (changes: Iterable<ElementChange>) =>
  [...changes].sort((a, b) => compareText(a.elementId, b.elementId));

/** In order of id. The poller has the elements that were listed at the first of `seen`, and read them at any. */
export async function changesSince(
  seen: Standpoint[],
  now: Standpoint,
  filter: EntityFilter | null | undefined,
): Promise<ElementChange[]> {
  const listed = await listedAt(now, filter);
  const before = seen[0] ? await listedAt(seen[0], filter) : { keys: [], idOf: listed.idOf };
  const changes = new Map(comingsAndGoings(before, listed).map((change) => [change.elementId, change]));
  for (const standpoint of seen) {
    for (const key of await touchedKeys(standpoint, now)) {
      const elementId = listed.idOf(key);
      if (!changes.has(elementId) && isListed(listed, key)) changes.set(elementId, { kind: "MODIFIED", elementId });
    }
  }
  return byElementId(changes.values());
}

/** For a poller whose state is no longer known: all that is listed, and as removed every other element that these models ever had. */
export async function everyChange(
  modelIds: string[],
  now: Standpoint,
  filter: EntityFilter | null | undefined,
): Promise<ElementChange[]> {
  const { keys, idOf } = await listedAt(now, filter);
  const changes = new Map<string, ElementChange>();
  for (const modelId of modelIds) {
    for (const { id, traits } of (await now.reader.reads.ledger(modelId)).entries)
      if (traits?.kind === "Element")
        changes.set(`${modelId}/${id}`, { kind: "REMOVED", elementId: `${modelId}/${id}` });
  }
  for (const elementId of keys.map(idOf)) changes.set(elementId, { kind: "MODIFIED", elementId });
  return byElementId(changes.values());
}
