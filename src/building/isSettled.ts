import type { Limits } from "../base/index.js";
import { type Project, stampOf } from "../store/index.js";
import { needsMeshing } from "./geometry.js";

/** Whether all that follows from a project's models and additions has been worked out. */
export const isSettled = (project: Project, limits: Limits): boolean =>
  project.settledStamp === stampOf(project) && !project.revisions.some((revision) => needsMeshing(revision, limits));

/** The same, but for what people added since, which the view lays over the last settlement at once. */
export const hasSettledModels = (project: Project): boolean =>
  project.settledStamp?.replace(/\d+$/, "0") === stampOf({ ...project, version: 0 });
