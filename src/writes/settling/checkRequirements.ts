import { FileError, once } from "../../base/index.js";
import type { Reader } from "../../building/index.js";
import type { FailureRow, FileEntity, ModelVerdicts } from "../../model/index.js";
import { fileSource } from "../../read/index.js";
import {
  type Failure,
  ModelChecker,
  type OpenedModel,
  openForChecking,
  readIds,
  type Specification,
  type Verdict,
} from "../../requirements/index.js";
import {
  type Database,
  hasCheckedRequirements,
  type Lease,
  type Project,
  publishVerdicts,
  type Revision,
  readIdsFile,
  readRequirements,
  readSource,
  verdictStampOf,
} from "../../store/index.js";
import { spool } from "../threads/index.js";
import { digestOfEdited, editedEntitiesOf } from "./editedEntities.js";

/** The model that was read last. Edits come in a row, and each has it checked again. */
let lastOpened: { name: string; model: OpenedModel } | undefined;

async function opened(
  database: Database,
  reader: Reader,
  project: Project,
  revision: Revision,
  specifications: Specification[],
): Promise<OpenedModel> {
  const name = `${revision.key} ${project.requirementsVersion}`;
  if (lastOpened?.name === name) return lastOpened.model;
  lastOpened = undefined;
  const { file } = await spool(readSource(database, revision));
  const model = await openForChecking(fileSource(file.fd), reader.limits, specifications).finally(() => file.close());
  lastOpened = { name, model };
  return model;
}

/** From an entity of the file to the stored one that it became. */
async function ordinalsIn(reader: Reader, revision: Revision): Promise<(entity: FileEntity) => number> {
  const [instances, lines] = await Promise.all([reader.blob(revision, "instance"), reader.blob(revision, "line")]);
  // A record whose number is used twice goes by its line.
  const ordinals = new Map(instances.map((instance, ordinal) => [instance ?? -(lines[ordinal] as number), ordinal]));
  return ({ instance, line }) => ordinals.get(Number.isNaN(instance) ? -line : instance) ?? -1;
}

function packed(
  verdicts: Verdict[],
  idOf: (entity: FileEntity) => string | undefined,
): Pick<ModelVerdicts, "reasons" | "verdicts"> {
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
export async function checkRequirements(database: Database, reader: Reader, lease: Lease): Promise<void> {
  const project = reader.project(lease.project);
  if (!project || hasCheckedRequirements(project) || project.revisions.some(({ hasShapes }) => hasShapes === undefined))
    return;
  const sets = [];
  for (const before of (await readRequirements(database, project.id))[0]) {
    const file = await readIdsFile(database, project.id, before.name);
    if (file?.version === before.version)
      sets.push({
        before,
        specifications: (await readIds(file.bytes, reader.limits)).specifications,
        models: [] as ModelVerdicts[],
      });
  }
  const everySpecification = sets.flatMap(({ specifications }) => specifications);

  for (const revision of project.revisions) {
    const edited = await editedEntitiesOf(reader, revision);
    const heading = { modelId: revision.modelId, stamp: verdictStampOf(revision, digestOfEdited(edited)) };
    const due = sets.filter(({ before, models }) => {
      const known = before.models.find(({ stamp }) => stamp === heading.stamp);
      if (known) models.push(known);
      return !known;
    });
    if (!due.length) continue;
    try {
      const [ordinalOfEntity, ids] = await Promise.all([ordinalsIn(reader, revision), reader.blob(revision, "id")]);
      const model = await opened(database, reader, project, revision, everySpecification);
      const checker = new ModelChecker(model, (entity) => edited.get(ordinalOfEntity(entity)));
      for (const { specifications, models } of due)
        models.push({
          ...heading,
          ...packed(
            specifications.map((each) => checker.check(each)),
            (entity) => ids[ordinalOfEntity(entity)],
          ),
        });
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      for (const { models } of due)
        models.push({ ...heading, stamp: "", problem: error.message, reasons: [], verdicts: [] });
    }
  }
  await publishVerdicts(
    database,
    lease,
    project,
    sets.map(({ before, models }) => ({ ...before, models })),
  );
}
