import { type EntityKey, groupBy, InputError, mistakeIn } from "../../base/index.js";
import { mapInBatches, type ProjectView, type Reader, valueOfCorrection } from "../../building/index.js";
import { type Edit, labelOf, pathOfTarget } from "../../model/index.js";
import { UnitError } from "../../standard/index.js";
import { applyEdits, type CommitDraft, type CommitHeading, editIn, editsOf } from "../commits/index.js";
import { type DraftedEdit, draftEdit } from "./draftEdit.js";
import { type EditRequest, wrongValue } from "./editRequests.js";

export interface EditOptions {
  note?: string | null;
  dryRun?: boolean;
}

export const changesAnything = ({ correction, replaces }: DraftedEdit): boolean =>
  correction !== undefined || replaces.length > 0;

/** Anything but a caller's mistake is thrown. */
export function mistakeOf(error: unknown, field = "value"): InputError {
  if (error instanceof UnitError) return mistakeIn("unit", error.message, "WRONG_UNIT");
  if (!(error instanceof InputError)) throw error;
  return error.field ? error : mistakeIn(field, error.message, error.code);
}

/** One for each request: what it comes to, or its mistake. */
export async function draftEdits(view: ProjectView, requests: EditRequest[]): Promise<(DraftedEdit | InputError)[]> {
  const copiesOf = await view.copies();
  const outcomes = new Array<DraftedEdit | InputError>(requests.length);
  const newClasses = new Map<EntityKey, string>();
  const said = new Map<string, string>();

  function take(index: number, draft: DraftedEdit): DraftedEdit | InputError {
    const { key } = requests[index] as EditRequest;
    const { target, correction, entity } = draft;
    if (target.is === "class" && correction) newClasses.set(key, String(correction.value));
    const where = `${copiesOf(key)[0]} ${pathOfTarget(target)}`;
    const meaning = correction ? valueOfCorrection(correction).meaning : changesAnything(draft) ? "reset" : "as it is";
    const earlier = said.get(where);
    said.set(where, meaning);
    if (earlier !== undefined && earlier !== meaning)
      return wrongValue(
        `${pathOfTarget(target)} of ${labelOf(entity)} is given twice, with different values.`,
        "CONFLICT",
      );
    return earlier === undefined ? draft : { ...draft, correction: undefined, replaces: [], repeats: undefined };
  }

  // Classes go first, since they decide which predefined types there are.
  const byTurn = groupBy(requests.keys(), (index) => requests[index]?.path.is === "class");
  for (const indexes of [true, false].map((isClass) => byTurn.get(isClass) ?? [])) {
    const some = indexes.map((index) => requests[index] as EditRequest);
    const drafts = await mapInBatches(view.reader, some, (request) =>
      draftEdit(view.reader, request, newClasses.get(request.key)).catch(mistakeOf),
    );
    for (const [position, draft] of drafts.entries()) {
      const index = indexes[position] as number;
      const outcome = draft instanceof InputError ? draft : take(index, draft);
      outcomes[index] = outcome instanceof InputError ? (some[position] as EditRequest).locate(outcome) : outcome;
    }
  }
  return outcomes;
}

/** Puts them into a commit, unless it is a dry run. `dropped` are edits of entities that no current revision holds. Gives those that are made. */
export async function commitEdits(
  commit: CommitDraft,
  drafts: readonly DraftedEdit[],
  { dryRun }: EditOptions,
  dropped: readonly Edit[] = [],
): Promise<Edit[]> {
  const corrections = drafts.flatMap(({ correction }) => correction ?? []);
  const made = editsOf(commit, corrections);
  const replaced = [...drafts.flatMap(({ replaces }) => replaces), ...dropped];
  const ended = new Map(replaced.map((edit) => [edit.number, editIn(edit, "SUPERSEDED", commit.signature)]));
  if (!dryRun) await applyEdits(commit, [...ended.values(), ...made]);
  return made;
}

export const headingOfEdits = (reader: Reader, { note }: Pick<EditOptions, "note"> = {}): CommitHeading => ({
  kind: "EDIT",
  by: reader.may.signer,
  note: note ?? undefined,
});
