import { FileError, once } from "../../base/index.js";
import type { Reader } from "../../building/index.js";
import { CHECKER_VERSION, hasCheckedRequirements, idsFileOf, verdictsTextOf } from "../../building/index.js";
import type { FailureRow, FileEntity, ModelVerdicts } from "../../model/index.js";
import { fileSource } from "../../read/index.js";
import type { Failure, OpenedModel, Specification } from "../../requirements/index.js";
import { ModelChecker, openForChecking, readIds } from "../../requirements/index.js";
import type { Project, RequirementSet, Revision } from "../../store/index.js";
import type { Planner } from "../commits/index.js";
import { spool } from "../threads/index.js";
import { digestOfEdited, editedEntitiesOf } from "./editedEntities.js";

/** The model that was read last. Edits come in a row, and each has it checked again. */
let lastOpened: { name: string; model: OpenedModel } | undefined;

async function opened(
  reader: Reader,
  project: Project,
  revision: Revision,
  specifications: Specification[],
): Promise<OpenedModel> {
  const name = `${revision.prefix} ${project.facts.requirements.map(({ file }) => file)}`;
  if (lastOpened?.name === name) return lastOpened.model;
  lastOpened = undefined;
  const { file } = await spool(reader.reads.source(revision));
  const model = await openForChecking(fileSource(file.fd), reader.limits, specifications).finally(() => file.close());
  lastOpened = { name, model };
  return model;
}

/** From an entity of the file to the stored one that it became. */
async function ordinalsIn(reader: Reader, revision: Revision): Promise<(entity: FileEntity) => number> {
  const [instances, lines] = await Promise.all([
    reader.fileData(revision, "instance"),
    reader.fileData(revision, "line"),
  ]);
  // A record whose number is used twice goes by its line.
  const ordinals = new Map(instances.map((instance, ordinal) => [instance ?? -(lines[ordinal] as number), ordinal]));
  return ({ instance, line }) => ordinals.get(Number.isNaN(instance) ? -line : instance) ?? -1;
}

/** With what each model's last check found, and what this one has so far. */
type SetCheck = { set: RequirementSet; specifications: Specification[] } & Record<"before" | "models", ModelVerdicts[]>;

function packed(
  checker: ModelChecker,
  specifications: Specification[],
  idOf: (entity: FileEntity) => string | undefined,
) {
  const verdicts = specifications.map((each) => checker.check(each));
  const reasons: string[] = [];
  const indexOf = once((reason: string) => reasons.push(reason) - 1);
  const rowOf = ({ candidate: { entity, label, line }, reasons: own }: Failure): FailureRow => [
    (entity && idOf(entity)) ?? null,
    label,
    line,
    ...own.map(indexOf),
  ];
  return {
    reasons,
    verdicts: verdicts.map(({ applicable, failures }) => ({ applicable, failures: failures.map(rowOf) })),
  };
}

/** Checks each model that has changed, or whose edits have, against each set. The source is read, since IDS may ask about any record. */
export async function checkRequirements(
  reader: Reader,
  id: string,
  commit: (plan: Planner<void>) => Promise<unknown>,
): Promise<void> {
  const project = reader.project(id);
  if (!project || hasCheckedRequirements(project)) return;
  const sets: SetCheck[] = [];
  for (const set of project.facts.requirements) {
    const { specifications } = await readIds(await idsFileOf(reader, set), reader.limits);
    sets.push({ set, specifications, before: JSON.parse(await verdictsTextOf(reader, set)), models: [] });
  }
  const everySpecification = sets.flatMap(({ specifications }) => specifications);

  for (const revision of project.revisions) {
    const edited = await editedEntitiesOf(reader, revision);
    const heading = {
      modelId: revision.modelId,
      stamp: `${CHECKER_VERSION}: ${revision.fileKey} ${digestOfEdited(edited)}`,
    };
    const due = sets.filter(({ before, models }) => {
      const known = before.find(({ stamp }) => stamp === heading.stamp);
      if (known) models.push(known);
      return !known;
    });
    if (!due.length) continue;
    try {
      const [ordinalOfEntity, ids] = await Promise.all([
        ordinalsIn(reader, revision),
        reader.columns.get(revision, "id"),
      ]);
      const model = await opened(reader, project, revision, everySpecification);
      const checker = new ModelChecker(model, (entity) => edited.get(ordinalOfEntity(entity)));
      for (const { specifications, models } of due)
        models.push({ ...heading, ...packed(checker, specifications, (entity) => ids[ordinalOfEntity(entity)]) });
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      for (const { models } of due)
        models.push({ ...heading, stamp: "", problem: error.message, reasons: [], verdicts: [] });
    }
  }
  // A set that was replaced meanwhile takes none.
  await commit(async (draft) => {
    for (const { set, before, models } of sets) {
      if (JSON.stringify(before) === JSON.stringify(models)) continue;
      const verdicts = draft.addBlock(JSON.stringify(models));
      draft.setFacts({
        requirements: draft.facts.requirements.map((each) => (each.file === set.file ? { ...each, verdicts } : each)),
      });
    }
    draft.set({ checked: { version: CHECKER_VERSION, commit: project.commit.number } });
  });
}
