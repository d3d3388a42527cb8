import { append, keyOf } from "../base/index.js";
import { projectOf } from "../identity/index.js";
import { type Additions, type Revision, readAdditions } from "../store/index.js";
import type { Reader } from "./Reader.js";

/** The revisions that are read as one building. */
export interface ProjectView {
  project: string;
  version: number;
  /** In order of entity id. */
  revisions: Revision[];
  /** Names the revisions and the project's version, for the caches. */
  key: string;
}

/** A revision, current or not, with the current ones of its project's other models. */
export function viewOf(reader: Reader, revision: Revision): ProjectView {
  return reader.once(`view ${revision.key}`, () => {
    const project = projectOf(revision.modelId);
    const { version = 0, revisions: current = [] } = reader.project(project) ?? {};
    const revisions = current.map((other) => (other.modelId === revision.modelId ? revision : other));
    if (!revisions.includes(revision)) revisions.push(revision);
    return { project, version, revisions, key: `${revisions.map(({ key }) => key)} v${version}` };
  });
}

export function viewsOf(reader: Reader, revisions: readonly Revision[]): ProjectView[] {
  return [...new Map(revisions.map((revision) => viewOf(reader, revision)).map((view) => [view.key, view])).values()];
}

export async function additionsOf(reader: Reader, { project, version }: ProjectView): Promise<Additions> {
  if (!version) return { links: [], rulings: [] };
  return reader.derive(`additions ${project} v${version}`, async () => {
    const additions = await readAdditions(reader.store.database, project);
    return [additions, (additions.links.length + additions.rulings.length) * 400];
  });
}

/** For each element that several models hold under one GlobalId and class: the keys of all its copies, lowest id first. */
export async function sharedElements(
  reader: Reader,
  { revisions }: ProjectView,
): Promise<ReadonlyMap<number, number[]>> {
  if (revisions.length < 2) return new Map();
  return reader.derive(`shared ${revisions.map(({ key }) => key)}`, async () => {
    const copies = new Map<string, number[]>();
    const blobsOf = (revision: Revision) =>
      Promise.all([
        reader.blob(revision, "id"),
        reader.blob(revision, "aliases"),
        reader.blob(revision, "classes"),
        reader.blob(revision, "class"),
      ]);
    for (const [position, [ids, aliases, classes, column]] of (await Promise.all(revisions.map(blobsOf))).entries()) {
      const globalIds = new Map(aliases.map(([globalId, id]) => [id, globalId]));
      // A GlobalId that a model repeats does not say which of the two is meant.
      const own = new Map<string, number | null>();
      ids.forEach((id, ordinal) => {
        const entry = classes[column[ordinal] as number];
        const globalId = entry?.kind === "Element" && !entry.template && (globalIds.get(id) ?? id);
        const name = `${globalId} ${entry?.ifcClass}`;
        if (globalId) own.set(name, own.has(name) ? null : ordinal);
      });
      for (const [name, ordinal] of own)
        if (ordinal !== null) append(copies, name, keyOf(revisions[position]?.key ?? 0, ordinal));
    }
    const shared = new Map<number, number[]>();
    for (const keys of copies.values()) if (keys.length > 1) for (const key of keys) shared.set(key, keys);
    return [shared, shared.size * 100];
  });
}
