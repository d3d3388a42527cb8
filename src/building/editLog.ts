// Who changed which value. Only what lists or writes edits comes here: the values themselves are in the columns.

import type { EntityKey, RevisionKey } from "../base/index.js";
import { ascendingKeys, entityKeyOf, isPresent, ordinalOf, revisionKeyOf } from "../base/index.js";
import { projectOf } from "../identity/index.js";
import type { Edit, EditState } from "../model/index.js";
import type { Project, RecordName, Revision } from "../store/index.js";
import { isShown, NO_COLUMN } from "./Columns.js";
import { lastingKeyOf } from "./entityColumns.js";
import { viewFrom } from "./ProjectView.js";
import type { Reader } from "./Reader.js";
import { nameInProject } from "./record/index.js";

/** Those in force that were made on an entity, oldest first. `key` is its lasting one, and it need not be there. */
export async function editsMadeOn(reader: Reader, project: Project, key: EntityKey): Promise<Edit[]> {
  if (!project.commit.editCount) return [];
  const names = (await editNamesIn(reader, project, revisionKeyOf(key)))(ordinalOf(key));
  return Promise.all((names ?? []).map((name) => reader.records.get<Edit>({ project: project.id, name })));
}

/** By ordinal: the records of the edits in force. */
export const editNamesIn = (reader: Reader, project: Project, modelKey: RevisionKey) =>
  reader.cache.once(`edits of ${modelKey}`, async () => {
    const state = (await reader.columns.projectTable(project.id)).get(nameInProject({ modelKey }, "edits"));
    return (await reader.columns.lookupIn(state ?? NO_COLUMN)) as (ordinal: number) => RecordName[] | undefined;
  });

/** Those in force on an entity or on a copy of it, oldest first. A file's own version has none. */
export async function editsOn(reader: Reader, key: EntityKey): Promise<Edit[]> {
  const view = viewFrom(reader, key);
  if (!view.project.commit.editCount || !isShown(reader.revisionOf(key))) return [];
  const copies = (await view.copies())(key);
  const lists = await Promise.all(copies.map((copy) => editsMadeOn(reader, view.project, copy)));
  return lists.flat().sort((a, b) => a.number - b.number);
}

/** As it is now, in force or not. */
export async function editNumbered(reader: Reader, project: string, number: number): Promise<Edit> {
  const recordAt = await reader.cache.once(`edit records of ${project}`, async () =>
    reader.columns.lookupIn(await reader.columns.stateOfList(project, "editRecords")),
  );
  return reader.records.get<Edit>({ project, name: recordAt(number) as RecordName });
}

/** The numbers of a project's edits, oldest first. */
export async function editNumbersIn(
  reader: Reader,
  project: Project,
  states?: EditState[] | null,
  ids?: string[] | null,
): Promise<number[]> {
  const [stateOf, entityOf, keys] = await Promise.all([
    states ? reader.columns.list(project.id, "editStates") : [],
    ids ? reader.columns.list(project.id, "editEntities") : [],
    Promise.all(ids?.map((id) => (projectOf(id) === project.id ? lastingKeyOf(reader, id) : undefined)) ?? []),
  ]);
  const wanted = new Set<EntityKey | null | undefined>(keys.filter(isPresent));
  const numbers: number[] = [];
  await reader.budget.pace(project.commit.editCount);
  for (let number = 0; number < project.commit.editCount; number++)
    if ((!states || states.includes(stateOf[number] as EditState)) && (!ids || wanted.has(entityOf[number])))
      numbers.push(number);
  return numbers;
}

/** In ascending order: the entities of a revision whose version is not the one that its file states. */
export async function editedKeysOf(reader: Reader, revision: Revision): Promise<EntityKey[]> {
  if (!reader.projectOrEmpty(projectOf(revision.modelId)).commit.editCount) return [];
  const versions = await reader.columns.overrides(revision, "version");
  return ascendingKeys([...versions.keys()].map((ordinal) => entityKeyOf(revision.key, ordinal)));
}
