import { type Soon, whenReady } from "../base/index.js";
import { type Edit, isEnded, type Reader, type Signature, stateAt, statedValueOf } from "../building/index.js";
import { projectOf } from "../identity/index.js";
import type { EditState, Property } from "../model/index.js";
import { type ElementChange, noticeUnknownProject, type PageArgs, rankedList } from "../search/index.js";
import type { Entity } from "../store/index.js";
import type { Context, Fields } from "./context.js";

const versionFor = (reader: Reader, { entityId }: Edit) => reader.project(projectOf(entityId))?.editVersion ?? 0;

/** How it came to be no longer in force. */
function endOf(reader: Reader, edit: Edit): Signature | undefined {
  const version = versionFor(reader, edit);
  return edit.history?.find(({ state, since }) => isEnded(state) && since.version <= version)?.since;
}

export const editsInForce = (entity: Entity, _: never, { reader }: Context): Soon<readonly Edit[]> =>
  entity.isEdited ? whenReady(reader.editsAround(entity.key), (edits) => edits?.on(entity) ?? []) : [];

export const editOfProperty = (reader: Reader, holder: Entity, { edit }: Property): Soon<Edit | undefined> =>
  edit === undefined ? undefined : whenReady(reader.editsAround(holder.key), (edits) => edits?.log.edits[edit]);

export async function editList(
  _: unknown,
  args: PageArgs & { project: string; states?: EditState[] | null; entities?: string[] | null; newestFirst: boolean },
  { reader }: Context,
) {
  noticeUnknownProject(reader, args.project);
  const project = reader.project(args.project);
  const version = project?.editVersion ?? 0;
  const all = project ? (await reader.editLogOf(project)).edits : [];
  const wanted = args.entities && new Set(args.entities);
  const listed = all.filter(
    (edit) =>
      edit.made.version <= version &&
      (wanted?.has(edit.entityId) ?? true) &&
      (args.states?.includes(stateAt(edit, version)) ?? true),
  );

  return rankedList(
    () => ["edits", args.project, args.states, args.entities, args.newestFirst],
    args,
    args.newestFirst ? listed.reverse() : listed,
    ({ number }) => (args.newestFirst ? -number : number),
  );
}

const entityEdit: Fields<Edit> = {
  entity: ({ entityId }, _, { reader }) => reader.entityById(entityId),
  unit: ({ fact }) => fact?.unit,
  async fileValue({ entityId, target }, _, { reader }) {
    const entity = await reader.entityById(entityId);
    return entity && (await statedValueOf(reader, await reader.statedEntity(entity.key), target)).value;
  },
  state: (edit, _, { reader }) => stateAt(edit, versionFor(reader, edit)),
  by: ({ made }) => made.by,
  at: ({ made }) => made.at,
  note: ({ made }) => made.note,
  endedBy: (edit, _, { reader }) => endOf(reader, edit)?.by,
  endedAt: (edit, _, { reader }) => endOf(reader, edit)?.at,
  endNote: (edit, _, { reader }) => endOf(reader, edit)?.note,
};

const elementChange: Fields<ElementChange> = {
  element: ({ kind, elementId }, _, { reader }) => (kind === "REMOVED" ? null : reader.entityById(elementId)),
};

export const editFields = { EntityEdit: entityEdit, ElementChange: elementChange };
