import { InputError, type Json, quoted } from "../../base/index.js";
import type { Edit, Reader } from "../../building/index.js";
import { projectOf } from "../../identity/index.js";
import { pathOfTarget } from "../../model/index.js";
import { editPathOf } from "../../search/index.js";
import type { NextBatch, Project } from "../../store/index.js";
import { batchOfDrafts, draftEdits, type EditOptions, mistakeOf } from "./draftBatch.js";
import type { DraftedEdit } from "./draftEdit.js";
import type { Editor } from "./Editor.js";
import { type Wish, wrongValue } from "./wishes.js";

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

/** A wish, or for an entity that has left its model the edits to drop. */
async function wishOf(
  reader: Reader,
  project: Project | undefined,
  input: EditInput,
  position: number,
): Promise<Wish | readonly Edit[]> {
  const { id, value, reset, expected } = input;
  const { path, unit: unitOfPath } = reader.once(`path ${input.path}`, () => {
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
    const left = project && reset ? (await reader.editLogOf(project)).inForceOn(id, project.editVersion ?? 0) : [];
    const dropped = left.filter((edit) => edit.path === input.path);
    if (dropped.length) return dropped;
    throw new InputError(`Nothing has the id ${quoted(id)}.`, "NOT_FOUND", ["id"]);
  }
  if (projectOf(id) !== project?.id)
    throw new InputError("The edits of one batch must be in one project.", "DIFFERENT_PROJECTS", ["id"]);
  if (!reader.isCurrent(reader.revisionOf(entity.key)))
    throw new InputError("An earlier revision never changes. Leave the revision out of the id.", "BAD_USER_INPUT", [
      "id",
    ]);
  const read = () => ({ value: value ?? null, unit: input.unit ?? unitOfPath });
  return {
    key: entity.key,
    path,
    read,
    dataType: input.dataType ?? undefined,
    reset,
    expected,
    locate: inItem(position),
  };
}

/** The edits as they are once the batch is stored, which a dry run shows too. */
function outcomeOf(
  { batch: { corrections: _, states: __, ...signed } }: NextBatch,
  project: Project,
  drafts: DraftedEdit[],
  dropped: Edit[],
): Edit[] {
  const made = { ...signed, version: project.editVersion ?? 0 };
  const ended = (edit: Edit): Edit => ({ ...edit, history: [{ state: "SUPERSEDED", since: made }] });
  const ofDraft = ({ correction, target, repeats, replaces }: DraftedEdit): Edit[] =>
    correction
      ? [{ ...correction, number: -1, path: pathOfTarget(target), made }]
      : repeats
        ? [repeats]
        : replaces.map(ended);
  return [...drafts.flatMap(ofDraft), ...dropped.map(ended)];
}

/** Stores all or nothing. Throws an AggregateError of every item's mistake. */
export async function editEntities(
  reader: Reader,
  editor: Editor,
  inputs: EditInput[],
  options: EditOptions,
): Promise<Edit[]> {
  const limit = reader.limits.edits;
  if (inputs.length > limit)
    throw new InputError(
      `A batch may hold ${limit} edits (PLENUM_MAX_EDITS). Send them in several.`,
      "LIMIT_EXCEEDED",
      ["edits"],
    );
  const id = inputs.map((input) => projectOf(input.id)).find((name) => reader.project(name)) ?? "";
  return editor.commit(reader, id, async (project) => {
    const read = await Promise.all(
      inputs.map((input, position) =>
        wishOf(reader, project, input, position).catch((error) => inItem(position)(mistakeOf(error))),
      ),
    );
    const outcomes = project
      ? await draftEdits(
          reader,
          project,
          read.filter((item) => "key" in item),
        )
      : [];
    const mistakes = [...read, ...outcomes].filter((item) => item instanceof InputError);
    if (mistakes.length) throw new AggregateError(mistakes.sort((a, b) => Number(a.field?.[1]) - Number(b.field?.[1])));
    const [drafts, dropped] = [outcomes as DraftedEdit[], read.filter(Array.isArray).flat() as Edit[]];
    const next = batchOfDrafts(reader, drafts, options, dropped);
    return {
      next: options.dryRun ? undefined : next,
      result: project ? outcomeOf(next, project, drafts, dropped) : [],
    };
  });
}
