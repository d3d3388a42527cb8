import { combineDigests, digestOfText } from "../../base/index.js";
import { type Reader, viewOfProject } from "../../building/index.js";
import type { Project, Revision } from "../../store/index.js";

/** A project as it was at one time, in terms that outlive a restart and a restore. */
export interface Moment {
  /** Each model's name, its revision, what tells that from a deleted model's of the same number, and whether it was meshed. */
  models: [name: string, number: number, digest: number, isMeshed: boolean][];
  settlementId: string | null;
  /** A digest of the rulings on places. */
  rulings: number;
  editVersion: number;
  shapingEdit: number;
}

/** A reader for which the project is as it was at a moment. */
export interface Standpoint {
  reader: Reader;
  project: Project;
}

const digestOfRevision = ({ sha256, importedAt }: Revision) => digestOfText(sha256 + importedAt) % 2 ** 24;

export function isMoment(moment: unknown): moment is Moment {
  const { models, settlementId, rulings, editVersion, shapingEdit } = (moment ?? {}) as Partial<Moment>;
  return (
    Array.isArray(models) &&
    models.every((model) => Array.isArray(model) && typeof model[0] === "string") &&
    (settlementId === null || typeof settlementId === "string") &&
    [rulings, editVersion, shapingEdit].every((number) => Number.isSafeInteger(number) && Number(number) >= 0)
  );
}

export async function momentOf(reader: Reader, project: Project): Promise<Moment> {
  const { rulings } = await viewOfProject(reader, project).additions();
  return {
    models: project.revisions.map((revision) => [
      revision.modelId.slice(project.id.length + 1),
      revision.number,
      digestOfRevision(revision),
      revision.geometry !== undefined,
    ]),
    settlementId: project.settlementId ?? null,
    rulings: rulings.reduce((sum, { a, b, same }) => combineDigests(sum, digestOfText(`${a} ${b} ${same}`)), 0),
    editVersion: project.editVersion ?? 0,
    shapingEdit: project.shapingEdit ?? 0,
  };
}

/** Equal for two moments that only edits lie between. */
export const groundsOfMoment = ({ models, settlementId, rulings }: Moment): string =>
  JSON.stringify([models, settlementId, rulings]);

export const isSameMoment = (a: Moment, b: Moment): boolean =>
  a.editVersion === b.editVersion && groundsOfMoment(a) === groundsOfMoment(b);

async function revisionsAt(reader: Reader, project: Project, { models }: Moment): Promise<Revision[] | undefined> {
  const find = (among: readonly Revision[], [name, number, digest]: Moment["models"][number]) =>
    among.find(
      (each) => each.modelId === `${project.id}/${name}` && each.number === number && digestOfRevision(each) === digest,
    );
  const replaced = models.filter((model) => !find(project.revisions, model)).map(([name]) => `${project.id}/${name}`);
  const earlier = replaced.length
    ? await reader.reads.readableRevisions(replaced, reader.limits.sweepGraceSeconds * 1000)
    : [];
  const found = models.flatMap((model) => {
    const revision = find([...project.revisions, ...earlier], model);
    return revision ? [model[3] ? revision : { ...revision, geometry: undefined }] : [];
  });
  return found.length === models.length ? found : undefined;
}

/** Undefined once the store can no longer tell how things were: after a prune, a restore or a new ruling on places. */
export async function standpointAt(
  reader: Reader,
  project: Project,
  now: Moment,
  moment: Moment,
): Promise<Standpoint | undefined> {
  if (isSameMoment(moment, now)) return { reader, project };
  const { settlementId, editVersion, shapingEdit } = moment;
  const isGone = !project.revisions.length;
  if (!isGone && (moment.rulings !== now.rulings || editVersion > now.editVersion)) return undefined;
  if (
    settlementId &&
    settlementId !== now.settlementId &&
    !(await reader.reads.hasSettlement(project.id, settlementId))
  )
    return undefined;
  const revisions = await revisionsAt(reader, project, moment);
  const then = revisions && {
    ...project,
    revisions,
    settlementId: settlementId ?? undefined,
    editVersion,
    shapingEdit: shapingEdit || undefined,
  };
  return then && { reader: reader.asOf(then), project: then };
}
