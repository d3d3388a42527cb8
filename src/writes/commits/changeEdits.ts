import { type EntityKey, groupBy, ordinalOf, revisionKeyOf } from "../../base/index.js";
import {
  bearsOnInference,
  classEntriesIn,
  editNamesIn,
  editsMadeOn,
  keysByIdIn,
  lastingKeyOf,
  mapInBatches,
  type Reader,
} from "../../building/index.js";
import type { Correction, Edit, EditState, Signature } from "../../model/index.js";
import { isEnded, pathOfTarget } from "../../model/index.js";
import type { Revision } from "../../store/index.js";
import type { CommitDraft } from "./CommitDraft.js";
import { reachOf, restate } from "./restate.js";
import { verdictsOn } from "./verdictsOn.js";

/** The entity that an edit was made on. */
export const keyOfEdit = async (reader: Reader, { entityId }: Pick<Correction, "entityId">) =>
  (await lastingKeyOf(reader, entityId)) as EntityKey;

/** The version of an edit in which it has another state. */
export const editIn = (edit: Edit, state: EditState, since: Signature): Edit => ({
  ...edit,
  state,
  ended: isEnded(state) ? since : undefined,
});

/** Numbered as the draft would number them. */
export const editsOf = (draft: CommitDraft, corrections: readonly Correction[]): Edit[] =>
  corrections.map((correction, index) => ({
    ...correction,
    number: draft.editCount + index,
    path: pathOfTarget(correction.target),
    made: draft.signature,
    state: "ACTIVE",
  }));

/** Stores new edits, and new versions of earlier ones. Gives the entities that they were made on, for `restate`. */
export async function putEdits(draft: CommitDraft, edits: readonly Edit[]): Promise<EntityKey[]> {
  const { reader, project } = draft.state();
  const editCount = edits.reduce((count, { number }) => Math.max(count, number + 1), draft.editCount);
  if (edits.length) draft.set({ editCount });
  return mapInBatches(reader, [...groupBy(edits, ({ entityId }) => entityId).values()], async (changed) => {
    const key = await keyOfEdit(reader, changed[0] as Edit);
    const names = (await editNamesIn(reader, project, revisionKeyOf(key)))(ordinalOf(key));
    const inForce = new Map((await editsMadeOn(reader, project, key)).map(({ number }, at) => [number, names?.[at]]));
    for (const edit of changed) {
      const name = draft.addRecord(JSON.stringify(edit));
      draft.setItem("editRecords", edit.number, name);
      draft.setItem("editStates", edit.number, edit.state);
      if (edit.number >= project.commit.editCount) draft.setItem("editEntities", edit.number, key);
      if (isEnded(edit.state)) inForce.delete(edit.number);
      else inForce.set(edit.number, name);
    }
    draft.setEntityCell(key, "edits", inForce.size ? [...inForce.values()] : undefined);
    return key;
  });
}

/** As `putEdits`, for those of a person, with all that follows: the versions, the events, and whether to settle again. */
export async function applyEdits(draft: CommitDraft, edits: readonly Edit[], isJudged = false): Promise<void> {
  if (!edits.length) return;
  const keys = await putEdits(draft, edits);
  const reached = await reachOf(draft.state(), keys);
  if (isJudged) await judgeEdits(draft, reached);
  await restate(draft, reached);

  const { reader, revisions: current } = draft.before;
  const [keyOf, classOf] = await Promise.all([keysByIdIn(reader, current), classEntriesIn(reader, current)]);
  const revisions = new Set<Revision>();
  let isInput = false;
  for (const { entityId, target } of edits) {
    const key = keyOf(entityId);
    if (key === undefined) continue;
    revisions.add(reader.revisionOf(key));
    isInput ||= bearsOnInference(target, classOf(key), reader.revisionOf(key).version);
  }
  draft.touch("values", ...(isInput ? ["inputs" as const] : []));
  for (const { modelId, number } of revisions) draft.events.push({ kind: "EDITED", modelId, revisionNumber: number });
}

/** Compares the edits in force on some entities with what the files now say, and stores the states that change. */
export async function judgeEdits(draft: CommitDraft, keys: readonly EntityKey[]): Promise<void> {
  if (!draft.editCount) return;
  const changed = [...(await verdictsOn(draft.state(), keys))].filter(([edit, state]) => state !== edit.state);
  const edits = changed.map(([edit, state]) => editIn(edit, state, { at: draft.signature.at }));
  await putEdits(draft, edits);
}
