import { editNumbered, editNumbersIn, type Reader, valueInVersion } from "../building/index.js";
import { projectOf } from "../identity/index.js";
import type { Edit, EditState, Property } from "../model/index.js";
import { type ElementChange, noticeUnknownProject, type PageArgs, rankedList } from "../search/index.js";
import type { Entity } from "../store/index.js";
import type { Context, Fields } from "./context.js";

export const editOfProperty = (reader: Reader, holder: Entity, { edit }: Property): Promise<Edit> | null =>
  edit === undefined ? null : editNumbered(reader, projectOf(reader.revisionOf(holder.key).modelId), edit);

export async function editList(
  _: unknown,
  args: PageArgs & { project: string; states?: EditState[] | null; entities?: string[] | null; newestFirst: boolean },
  { reader }: Context,
) {
  noticeUnknownProject(reader, args.project);
  const project = reader.project(args.project);
  const numbers = project ? await editNumbersIn(reader, project, args.states, args.entities) : [];
  return rankedList(
    () => ["edits", args.project, args.states, args.entities, args.newestFirst],
    args,
    args.newestFirst ? numbers.reverse() : numbers,
    (number) => (args.newestFirst ? -number : number),
  ).mapped((page) => Promise.all(page.map((number) => editNumbered(reader, args.project, number))));
}

const entityEdit: Fields<Edit> = {
  entity: ({ entityId }, _, { reader }) => reader.entityById(entityId),
  unit: ({ fact }) => fact?.unit,
  async fileValue({ entityId, target }, _, { reader }) {
    const entity = await reader.entityById(entityId);
    return entity && (await valueInVersion(reader, await reader.statedEntity(entity.key), target)).value;
  },
  by: ({ made }) => made.by,
  at: ({ made }) => made.at,
  note: ({ made }) => made.note,
  endedBy: ({ ended }) => ended?.by,
  endedAt: ({ ended }) => ended?.at,
  endNote: ({ ended }) => ended?.note,
};

const elementChange: Fields<ElementChange> = {
  element: ({ kind, elementId }, _, { reader }) => (kind === "REMOVED" ? null : reader.entityById(elementId)),
};

export const editFields = { EntityEdit: entityEdit, ElementChange: elementChange };
