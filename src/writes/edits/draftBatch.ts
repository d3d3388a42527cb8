import { setImmediate as nextTurn } from "node:timers/promises";
import { batchesOf, type EntityKey, groupBy, InputError, unique } from "../../base/index.js";
import { bearsOnInference, type Edit, type Reader, valueOfCorrection, viewOfProject } from "../../building/index.js";
import { labelOf, pathOfTarget } from "../../model/index.js";
import { UnitError } from "../../standard/index.js";
import type { NextBatch, Project } from "../../store/index.js";
import { type DraftedEdit, draftEdit } from "./draftEdit.js";
import type { Wish } from "./wishes.js";

const BATCH_WISHES = 2000;
const LONGEST_NOTE = 2000;

export interface EditOptions {
  note?: string | null;
  dryRun?: boolean;
}

export const changesAnything = ({ correction, replaces }: DraftedEdit): boolean =>
  correction !== undefined || replaces.length > 0;

/** Anything but a caller's mistake is thrown. */
export function mistakeOf(error: unknown, field = "value"): InputError {
  if (error instanceof UnitError) return new InputError(error.message, "WRONG_UNIT", ["unit"]);
  if (!(error instanceof InputError)) throw error;
  return error.field ? error : new InputError(error.message, error.code, [field]);
}

/** One for each wish: what it comes to, or its mistake. */
export async function draftEdits(
  reader: Reader,
  project: Project,
  wishes: readonly Wish[],
): Promise<(DraftedEdit | InputError)[]> {
  const edits = await viewOfProject(reader, project).edits();
  const outcomes = new Array<DraftedEdit | InputError>(wishes.length);
  const newClasses = new Map<EntityKey, string>();
  const said = new Map<string, string>();

  function take(index: number, draft: DraftedEdit): DraftedEdit {
    const { key } = wishes[index] as Wish;
    const { target, correction, entity } = draft;
    if (target.is === "class" && correction) newClasses.set(key, String(correction.value));
    const where = `${edits.copiesOf(key)[0]} ${pathOfTarget(target)}`;
    const meaning = correction ? valueOfCorrection(correction).meaning : changesAnything(draft) ? "reset" : "as it is";
    const earlier = said.get(where);
    said.set(where, meaning);
    if (earlier !== undefined && earlier !== meaning)
      throw new InputError(
        `${pathOfTarget(target)} of ${labelOf(entity)} is given twice, with different values.`,
        "CONFLICT",
      );
    return earlier === undefined ? draft : { ...draft, correction: undefined, replaces: [], repeats: undefined };
  }

  // Classes go first, since they decide which predefined types there are.
  const byTurn = groupBy(wishes.keys(), (index) => wishes[index]?.path.is === "class");
  for (const batch of [true, false].flatMap((isClass) => [...batchesOf(byTurn.get(isClass) ?? [], BATCH_WISHES)])) {
    const some = batch.map((index) => wishes[index] as Wish);
    const drafts = await Promise.allSettled(
      some.map((wish) => draftEdit(reader, edits, wish, newClasses.get(wish.key))),
    );
    for (const [position, draft] of drafts.entries()) {
      const index = batch[position] as number;
      try {
        if (draft.status === "rejected") throw draft.reason;
        outcomes[index] = take(index, draft.value);
      } catch (error) {
        outcomes[index] = (some[position] as Wish).locate(mistakeOf(error));
      }
    }
    if (wishes.length > BATCH_WISHES) await nextTurn();
  }
  return outcomes;
}

/** `dropped` are edits of entities that no current revision holds. */
export function batchOfDrafts(
  reader: Reader,
  drafts: readonly DraftedEdit[],
  { note }: EditOptions,
  dropped: readonly Edit[] = [],
): NextBatch {
  if (note && note.length > LONGEST_NOTE)
    throw new InputError(`\`note\` may have ${LONGEST_NOTE} characters.`, "BAD_USER_INPUT", ["note"]);
  const changes = drafts.filter(changesAnything);
  const ended = unique([...changes.flatMap(({ replaces }) => replaces), ...dropped]);
  return {
    batch: {
      at: new Date().toISOString(),
      by: reader.signer,
      note: note || undefined,
      corrections: changes.flatMap(({ correction }) => correction ?? []),
      states: ended.map(({ number }) => [number, "SUPERSEDED"]),
    },
    isShaping: changes.some(({ target, entity }) =>
      bearsOnInference(target, entity, reader.revisionOf(entity.key).version),
    ),
    models: unique(changes.map(({ entity }) => reader.revisionOf(entity.key))),
  };
}
