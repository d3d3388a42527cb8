// Takes back what people said in one commit: edits, links, matches and requirements.

import { type EntityKey, entityKeyOf, type InputError, mistakeIn, quoted, unique } from "../../base/index.js";
import type { ColumnTable, Permissions, ProjectView, States } from "../../building/index.js";
import {
  areEqualCells,
  editsMadeOn,
  editsOn,
  indexesBetween,
  mapInBatches,
  NO_COLUMN,
  nameInProject,
  valueOfCorrection,
} from "../../building/index.js";
import { type Edit, labelOf } from "../../model/index.js";
import type { CommitDraft } from "./CommitDraft.js";
import { applyEdits, editIn, editsOf, putEdits } from "./changeEdits.js";
import { joinsIn, putJoins } from "./changeJoins.js";
import { followFiles } from "./changeModels.js";
import { putRequirementSet } from "./changeRequirements.js";

const NAMED_CONFLICTS = 20;

export function staleUndo(conflicts: string[]): InputError {
  const more = conflicts.length > NAMED_CONFLICTS ? `, and ${conflicts.length - NAMED_CONFLICTS} more` : "";
  const named = conflicts.slice(0, NAMED_CONFLICTS).join("; ");
  const advice = "Undo that one first, or make the change by hand.";
  return mistakeIn("id", `A later commit has changed ${named}${more}. ${advice}`, "STALE");
}

/** The entities on which other edits are in force, those of deleted models too. */
export async function keysEditedBetween([before, after]: States): Promise<EntityKey[]> {
  const tableOf = ({ reader, project }: ProjectView) => reader.columns.projectTable(project.id);
  const [was, is] = await Promise.all([tableOf(before), tableOf(after)]);
  const keys: EntityKey[] = [];
  for (const { revision } of after.project.facts.models) {
    const editsIn = (table?: ColumnTable) => table?.get(nameInProject(revision, "edits")) ?? NO_COLUMN;
    for (const ordinal of await indexesBetween(after.reader, editsIn(was), editsIn(is)))
      keys.push(entityKeyOf(revision.modelKey, ordinal));
  }
  return keys;
}

/** The edits that put each value back, and the values for which it is too late. */
async function reverseEdits(draft: CommitDraft, states: States): Promise<{ edits: Edit[]; conflicts: string[] }> {
  const now = draft.before;
  const isThere = await now.presence();
  const [ended, corrections, conflicts]: [Edit[], Edit[], string[]] = [[], [], []];
  const byPath = (edits: Edit[]) => new Map(edits.map((edit) => [edit.path, edit]));
  const meaningOf = (edit?: Edit) => edit && valueOfCorrection(edit).meaning;
  const madeOn = async ({ reader, project }: ProjectView, key: EntityKey) =>
    byPath(await editsMadeOn(reader, project, key));
  const inForceAt = async (state: ProjectView, key: EntityKey) =>
    (await state.presence())(key) ? byPath(await editsOn(state.reader, key)) : madeOn(state, key);

  async function reverseAt(key: EntityKey): Promise<void> {
    const [was, is] = await Promise.all([madeOn(states[0], key), madeOn(states[1], key)]);
    for (const path of unique([...was.keys(), ...is.keys()])) {
      const [old, made] = [was.get(path), is.get(path)];
      if (old?.number === made?.number) continue;
      const [then, current] = [(await inForceAt(states[1], key)).get(path), (await inForceAt(now, key)).get(path)];
      if (meaningOf(then) !== meaningOf(current)) {
        const label = isThere(key) ? labelOf(await now.reader.loadEntity(key)) : (old ?? made)?.entityId;
        conflicts.push(`${path} of ${label}`);
        continue;
      }
      if (current) ended.push(current);
      if (old) corrections.push(old);
    }
  }
  await mapInBatches(now.reader, await keysEditedBetween(states), reverseAt);
  const superseded = [
    ...new Map(ended.map((edit) => [edit.number, editIn(edit, "SUPERSEDED", draft.signature)])).values(),
  ];
  // Of two copies' edits the later one counts, so they come back in their order.
  corrections.sort((a, b) => a.number - b.number);
  return { edits: [...superseded, ...editsOf(draft, corrections)], conflicts: conflicts.sort() };
}

/** Of the items that differ between two maps: what each was, unless a third map no longer has it as the second does. */
function reversal<Item>([was, is, now]: Map<string, Item>[], isSame: (a?: Item, b?: Item) => boolean = areEqualCells) {
  const names = unique([...(was?.keys() ?? []), ...(is?.keys() ?? [])]);
  const differing = names.filter((name) => !isSame(was?.get(name), is?.get(name)));
  return {
    items: differing.map((name): [string, Item | undefined] => [name, was?.get(name)]),
    conflicts: differing.filter((name) => !isSame(is?.get(name), now?.get(name))),
  };
}

const requirementSetsIn = ({ project }: ProjectView) =>
  new Map(project.facts.requirements.map((set) => [set.name, set]));

/** Throws STALE, and changes nothing, if a later commit has changed any of it. */
export async function reverseStatements(draft: CommitDraft, states: States, may: Permissions): Promise<void> {
  const all = [...states, draft.before];
  const links = reversal(await Promise.all(all.map((state) => joinsIn(state, "links"))));
  const matches = reversal(await Promise.all(all.map((state) => joinsIn(state, "matches"))));
  const sets = reversal(all.map(requirementSetsIn), (a, b) => a?.file === b?.file);
  if (sets.items.length) may.checkMayImport();
  const edits = await reverseEdits(draft, states);
  const conflicts = [
    ...edits.conflicts,
    ...links.conflicts.map((pair) => `the link from ${pair.replace(" ", " to ")}`),
    ...matches.conflicts.map((pair) => `the match of ${pair.replace(" ", " with ")}`),
    ...sets.conflicts.map((name) => `the requirement set ${quoted(name)}`),
  ];
  if (conflicts.length) throw staleUndo(conflicts);

  await putJoins(draft, "links", links.items);
  await putJoins(draft, "matches", matches.items);
  if (matches.items.length) await followFiles(draft);
  for (const [name, set] of sets.items) putRequirementSet(draft, name, set);
  await applyEdits(draft, edits.edits, true);
}

/** For the undoing of a change of files: brings back the edits that it absorbed, where nobody has edited the value since. */
export async function followFilesBack(draft: CommitDraft, states: States): Promise<void> {
  await followFiles(draft, await putEdits(draft, (await reverseEdits(draft, states)).edits));
}
