import { append, digestOfText, groupBy } from "../base/index.js";
import type { FileEntity } from "../model/index.js";
import { idPartOf } from "./ids.js";

/** What an entity is recognised by when its GlobalId has changed. `home` is the index of its parent or container. */
export interface Identity {
  ifcClass: string;
  tag?: string | null;
  name?: string | null;
  home: number;
  /** Tells namesakes in one home apart. */
  mark: number;
}

/** Revit gives a tee's ports one name and new GlobalIds at each export, so only what they join tells them apart. */
export function markOf({ longName, description, attributes, flowDirection, connectedTo }: FileEntity): number {
  const joined = connectedTo?.map(({ parent }) => parent?.tag ?? parent?.name).sort();
  return digestOfText(`${longName}|${description}|${attributes?.ObjectType}|${flowDirection}|${joined}`);
}

/**
 * From an entity's name in a file (its GlobalId, with ~2, ~3 for a repeat) to its lasting id,
 * for those entities where the two differ.
 */
export type Renames = Record<string, string>;

export interface Predecessor {
  ids: string[];
  identities: Identity[];
  renames: Renames;
}

/** Given equal GlobalIds next to each other. */
export function namesInFile(globalIds: string[]): string[] {
  let repeat = 1;
  return globalIds.map((globalId, i) => {
    repeat = globalId === globalIds[i - 1] ? repeat + 1 : 1;
    return repeat > 1 ? `${idPartOf(globalId)}~${repeat}` : idPartOf(globalId);
  });
}

const renamedBy = (renames: Renames, name: string): string =>
  Object.hasOwn(renames, name) ? (renames[name] as string) : name;

/** The lasting id of each entity. `table` holds the model's renames of all time. */
export function assignLastingIds(
  names: string[],
  identities: Identity[],
  table: Renames,
  previous?: Predecessor,
): string[] {
  const ids: (string | undefined)[] = new Array(names.length);
  const taken = new Set<string>();
  const claim = (index: number, id: string) => {
    ids[index] = id;
    taken.add(id);
  };
  const previousNames = new Map(Object.entries(previous?.renames ?? {}).map(([name, id]) => [id, name]));
  const held = new Map(previous?.ids.map((id) => [previousNames.get(id) ?? id, id]));
  // Those that were there last time come first, so that a GlobalId which returns cannot take an id that is in use.
  names.forEach((name, index) => {
    if (held.has(name)) claim(index, held.get(name) as string);
  });
  const everUsed = new Set(Object.values(table));
  names.forEach((name, index) => {
    const known = Object.hasOwn(table, name) || everUsed.has(name);
    if (ids[index] === undefined && known && !taken.has(renamedBy(table, name))) claim(index, renamedBy(table, name));
  });
  if (previous) pairWithVanished(identities, ids, previous, taken, claim);
  const reserved = new Set(names);
  return names.map((name, index) => {
    let id = ids[index] ?? name;
    for (
      let repeat = 2;
      ids[index] === undefined && (taken.has(id) || (id !== name && (reserved.has(id) || everUsed.has(id))));
      repeat++
    ) {
      id = `${name.replace(/~\d+$/, "")}~${repeat}`;
    }
    taken.add(id);
    return id;
  });
}

/** Pairs one to one on class and tag; with no tag, on class, name and home, wholes before their parts. */
function pairWithVanished(
  identities: Identity[],
  ids: (string | undefined)[],
  previous: Predecessor,
  taken: Set<string>,
  claim: (index: number, id: string) => void,
): void {
  const signature = ({ ifcClass, tag, name }: Identity, homeId: string | undefined) =>
    JSON.stringify(tag ? [ifcClass, tag] : [ifcClass, name ?? null, homeId ?? null]);
  const vanished = new Map<string, [id: string, mark: number][]>();
  previous.identities.forEach((identity, index) => {
    const id = previous.ids[index] as string;
    if (!taken.has(id)) append(vanished, signature(identity, previous.ids[identity.home]), [id, identity.mark]);
  });
  if (!vanished.size) return;
  const waiting = new Map<number, number[]>();
  let ready: number[] = [];
  identities.forEach(({ tag, home }, index) => {
    if (ids[index] !== undefined) return;
    if (tag || home < 0 || ids[home] !== undefined) ready.push(index);
    else append(waiting, home, index);
  });
  while (ready.length) {
    const groups = groupBy(ready, (index) =>
      signature(identities[index] as Identity, ids[identities[index]?.home ?? -1]),
    );
    ready = [];
    for (const [key, newcomers] of groups) {
      const gone = vanished.get(key) ?? [];
      const areNamesakes = (newcomers.length > 1 || gone.length > 1) && !identities[newcomers[0] as number]?.tag;
      const goneByMark = groupBy(gone, ([, mark]) => areNamesakes && mark);
      for (const [mark, [index = 0, ...others]] of groupBy(
        newcomers,
        (i) => areNamesakes && (identities[i] as Identity).mark,
      )) {
        const [[id] = [], ...rivals] = goneByMark.get(mark) ?? [];
        if (id === undefined || others.length || rivals.length) continue;
        claim(index, id);
        for (const part of waiting.get(index) ?? []) ready.push(part);
      }
    }
  }
}
