// Whether the background work on a project is up to date.

import type { Limits } from "../base/index.js";
import type { CommitName, Project, WorkDone } from "../store/index.js";
import { needsMeshing } from "./geometry.js";

/** Raise it with any change to what inference works out: every project then settles again. */
export const SETTLER_VERSION = 2;
/** Raise it with any change to how requirements are judged: every project is then checked again. */
export const CHECKER_VERSION = 1;

const covers = (done: WorkDone | undefined, version: number, change: CommitName) =>
  done?.version === version && done.commit >= change.number;

/** Whether its models have settled. What people added or edited since shows at once. */
export const hasSettledModels = ({ commit }: Project): boolean =>
  covers(commit.inferred, SETTLER_VERSION, commit.lastChange.models);

/** Whether its rooms and links have been worked out from all that they rest on. */
export const hasSettledAnswers = ({ commit, revisions }: Project, limits: Limits): boolean =>
  covers(commit.inferred, SETTLER_VERSION, commit.lastChange.inputs) &&
  !revisions.some((revision) => needsMeshing(revision, limits));

export const hasCheckedRequirements = ({ commit, facts }: Project): boolean =>
  !facts.requirements.length || covers(commit.checked, CHECKER_VERSION, commit.lastChange.values);

/** Whether inference or a check has still to be done. */
export const needsSettling = (project: Project, limits: Limits): boolean =>
  project.revisions.length > 0 && !(hasSettledAnswers(project, limits) && hasCheckedRequirements(project));

export const isGraphBehind = ({ commit, graphCommit }: Project): boolean => graphCommit < commit.number;

/** Whether nothing is left to do for a project in the background. */
export const isSettled = (project: Project, limits: Limits): boolean =>
  !needsSettling(project, limits) && !isGraphBehind(project);
