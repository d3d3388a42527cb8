import type { Limits } from "../base/index.js";
import { graphStampOf, hasCheckedRequirements, type Project, stampOf } from "../store/index.js";
import { needsMeshing } from "./geometry.js";

/** Whether its rooms and links have been worked out from its models, its additions and its edits. */
export const hasSettledAnswers = (project: Project, limits: Limits): boolean =>
  project.settledStamp === stampOf(project) && !project.revisions.some((revision) => needsMeshing(revision, limits));

export const graphShowsEdits = (project: Project): boolean =>
  !project.editVersion || project.graphStamp === graphStampOf(project);

/** Whether nothing is left to do for a project in the background. */
export const isSettled = (project: Project, limits: Limits): boolean =>
  hasSettledAnswers(project, limits) && graphShowsEdits(project) && hasCheckedRequirements(project);

/** Whether its models have settled. What people added or edited since is laid over that at once. */
export function hasSettledModels(project: Project): boolean {
  const modelsOf = (stamp?: string) => stamp?.replace(/ e\d+ v\d+$/, "");
  return modelsOf(project.settledStamp) === modelsOf(stampOf(project));
}
