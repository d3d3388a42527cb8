import { InputError, type Json, mistakeIn, quoted } from "../../base/index.js";
import { editsMadeOn, isShown, lastingKeyOf, type Reader } from "../../building/index.js";
import { projectOf } from "../../identity/index.js";
import type { Edit, Signature } from "../../model/index.js";
import { editPathOf } from "../../search/index.js";
import type { Project } from "../../store/index.js";
import { type Committer, editIn } from "../commits/index.js";
import { commitEdits, draftEdits, type EditOptions, headingOfEdits, mistakeOf } from "./draftBatch.js";
import type { DraftedEdit } from "./draftEdit.js";
import { type EditRequest, wrongValue } from "./editRequests.js";

export interface EditInput {
  id: string;
  path: string;
  value?: Json;
  unit?: string | null;
  dataType?: string | null;
  reset?: boolean;
  expected?: Json;
}

const inItem = (position: number) => (error: InputError) =>
  new InputError(error.message, error.code, ["edits", String(position), ...(error.field ?? [])]);

/** A request, or for an entity that has left its model the edits to drop. */
async function requestOf(
  reader: Reader,
  project: Project | undefined,
  input: EditInput,
  position: number,
): Promise<EditRequest | readonly Edit[]> {
  const { id, value, reset, expected } = input;
  const { path, unit: unitOfPath } = reader.cache.once(`path ${input.path}`, () => {
    try {
      return editPathOf(input.path);
    } catch (error) {
      throw mistakeOf(error, "path");
    }
  });
  if (reset ? value != null : value === undefined)
    throw wrongValue(
      reset ? "Give `value` or `reset`, not both." : "Give a `value`, null to empty it, or `reset: true`.",
    );
  const entity = await reader.entityById(id);
  if (!entity) {
    const key = reset && projectOf(id) === project?.id ? await lastingKeyOf(reader, id) : undefined;
    const left = project && key ? await editsMadeOn(reader, project, key) : [];
    const dropped = left.filter((edit) => edit.path === input.path);
    if (dropped.length) return dropped;
    throw mistakeIn("id", `Nothing has the id ${quoted(id)}.`, "NOT_FOUND");
  }
  if (projectOf(id) !== project?.id)
    throw mistakeIn("id", "The edits of one batch must be in one project.", "DIFFERENT_PROJECTS");
  if (!isShown(reader.revisionOf(entity.key)))
    throw mistakeIn("id", "An earlier revision never changes. Leave the revision out of the id.");
  const read = () => ({ value: value ?? null, unit: input.unit ?? unitOfPath });
  const dataType = input.dataType ?? undefined;
  return { key: entity.key, path, read, dataType, reset, expected, locate: inItem(position) };
}

/** The edits as they are once the batch is stored, which a dry run shows too. */
function outcomeOf(signature: Signature, drafts: DraftedEdit[], made: Edit[], dropped: Edit[]): Edit[] {
  const ended = (edit: Edit) => editIn(edit, "SUPERSEDED", signature);
  let next = 0;
  const ofDraft = ({ correction, repeats, replaces }: DraftedEdit): Edit[] =>
    correction ? [made[next++] as Edit] : repeats ? [repeats] : replaces.map(ended);
  return [...drafts.flatMap(ofDraft), ...dropped.map(ended)];
}

/** Stores all or nothing. Throws an AggregateError of every item's mistake. */
export async function editEntities(reader: Reader, committer: Committer, inputs: EditInput[], options: EditOptions) {
  const limit = reader.limits.edits;
  if (inputs.length > limit)
    throw mistakeIn(
      "edits",
      `A batch may hold ${limit} edits (PLENUM_MAX_EDITS). Send them in several.`,
      "LIMIT_EXCEEDED",
    );
  const id = inputs.map((input) => projectOf(input.id)).find((name) => reader.project(name)) ?? "";
  const [edits] = await committer.commit(reader, id, headingOfEdits(reader, options), async (commit) => {
    const project = reader.project(id);
    const read = await Promise.all(
      inputs.map((input, position) =>
        requestOf(reader, project, input, position).catch((error) => inItem(position)(mistakeOf(error))),
      ),
    );
    const requests = read.filter((item) => "key" in item);
    const outcomes = await draftEdits(commit.before, requests);
    const mistakes = [...read, ...outcomes].filter((item) => item instanceof InputError);
    if (mistakes.length) throw new AggregateError(mistakes.sort((a, b) => Number(a.field?.[1]) - Number(b.field?.[1])));
    const [drafts, dropped] = [outcomes as DraftedEdit[], read.filter(Array.isArray).flat() as Edit[]];
    return outcomeOf(commit.signature, drafts, await commitEdits(commit, drafts, options, dropped), dropped);
  });
  return edits;
}
