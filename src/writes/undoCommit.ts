import { mistakeIn, quoted } from "../base/index.js";
import type { ProjectView, Reader, States } from "../building/index.js";
import { modelWithOtherFile, ordinalsDiffering, viewOfProject } from "../building/index.js";
import { labelOf } from "../model/index.js";
import { commitWithId, shownFieldChanges, statesAround } from "../search/index.js";
import type { Commit, ModelFacts, Revision } from "../store/index.js";
import type { CommitHeading, Committer } from "./commits/index.js";
import {
  checkNote,
  followFilesBack,
  keysEditedBetween,
  modelFactsOf,
  putDeletion,
  putModel,
  reverseStatements,
  staleUndo,
} from "./commits/index.js";
import type { Importer } from "./imports/index.js";

/** The values that an import changed, and that a person has edited since. */
async function editedSince(states: States, now: ProjectView): Promise<string[]> {
  const presences = await Promise.all([...states, now].map((state) => state.presence()));
  const conflicts: string[] = [];
  for (const key of await keysEditedBetween([states[1], now])) {
    if (!presences.every((isThere) => isThere(key))) continue;
    const byImport = new Set((await shownFieldChanges(states, key)).map(({ path }) => path));
    const byEdits = byImport.size ? await shownFieldChanges([states[1], now], key) : [];
    const label = labelOf(await now.reader.loadEntity(key));
    for (const { path } of byEdits) if (byImport.has(path)) conflicts.push(`${path} of ${label}`);
  }
  return conflicts;
}

/** Throws STALE unless a model is still as a commit left it: the same file under the same ids, or deleted. */
async function checkModelIsAsLeft(states: States, now: ProjectView, modelId: string): Promise<ModelFacts> {
  const modelIn = ({ project }: ProjectView) => modelFactsOf(project.facts, modelId) as ModelFacts;
  const [left, current] = [modelIn(states[1]), modelIn(now)];
  const stated = ({ revision }: ModelFacts): [Reader, Revision] => [now.reader, now.reader.asStated(revision)];
  const isSameFile = left.revision.sha256 === current.revision.sha256 && left.isDeleted === current.isDeleted;
  if (!isSameFile || (await ordinalsDiffering(stated(left), stated(current), "digest")).length)
    throw staleUndo([`the model ${modelId}`]);
  const conflicts = await editedSince(states, now);
  if (conflicts.length) throw staleUndo(conflicts);
  return current;
}

/** Takes back a commit, as a new one. */
export async function undoCommit(
  reader: Reader,
  { committer, importer }: { committer: Committer; importer: Importer },
  id: string,
  note: string | undefined,
): Promise<Commit> {
  const refuse = (message: string, code = "BAD_USER_INPUT") => mistakeIn("id", message, code);
  checkNote(note);
  const commit = await commitWithId(reader, id);
  if (!commit) throw refuse(`No commit that is kept has the id ${quoted(id)}.`, "NOT_FOUND");
  if (commit.kind === "INFERENCE")
    throw refuse("What was inferred cannot be undone. Edit the room, or remove the link.");
  if (commit.kind === "PRUNE") throw refuse("What was pruned is gone for good.");
  const undoes = { number: commit.number, id: commit.id };
  const heading: CommitHeading = { kind: "UNDO", by: reader.may.signer, note, undoes };
  const states = await statesAround(reader, commit);
  const [was, is] = modelWithOtherFile(states);
  const modelId = (was ?? is)?.modelId;
  if (modelId && !commit.identityUndo) reader.may.checkMayImport();

  if (was && is) {
    const now = viewOfProject(reader, reader.projectOrEmpty(commit.project));
    const { revision } = await checkModelIsAsLeft(states, now, is.modelId);
    const undoing = { heading, undoes: commit, expected: revision };
    const imported = await (commit.identityUndo
      ? importer.setIdentity(revision, commit.identityUndo, undoing)
      : importer.revert(was, undoing));
    if (imported.commit) return imported.commit;
  } else {
    const [, made] = await committer.commit(reader, commit.project, heading, async (draft) => {
      if (!modelId) return reverseStatements(draft, states, reader.may);
      const { revision } = await checkModelIsAsLeft(states, draft.before, modelId);
      if (is) await putDeletion(draft, revision);
      else {
        await putModel(draft, { revision });
        draft.events.push({ kind: "REVISED", modelId, revisionNumber: revision.number });
      }
      await followFilesBack(draft, states);
    });
    if (made && was) await importer.updateGraph(commit.project);
    if (made) return made;
  }
  throw refuse("That commit changed nothing that could be taken back.");
}
