import { type Project, stampOf } from "../store/index.js";

/** Whether all that follows from a project's models and additions has been worked out. */
export const isSettled = (project: Project): boolean => project.settledStamp === stampOf(project);
