import type { Limits, Progress } from "../../base/index.js";
import {
  alignModels,
  findLinks,
  findRooms,
  geometryBlobName,
  hasSettledAnswers,
  needsMeshing,
  ProjectView,
  readerOn,
  SETTLER_VERSION,
  type Store,
} from "../../building/index.js";
import type { Database, Lease, ProjectFacts, Revision, StoredGeometry } from "../../store/index.js";
import { drain, fileBlockName, renewLease } from "../../store/index.js";
import type { CommitDraft, Planner } from "../commits/index.js";
import { Committer, modelFactsOf, putInferred, putModelFacts } from "../commits/index.js";
import { updateGraph } from "../graph/index.js";
import { storeOfThread } from "../threads/index.js";
import { checkRequirements } from "./checkRequirements.js";
import { meshRevision } from "./meshing/index.js";

export interface SettleTask {
  step: "settle" | "graph";
  project: string;
  lease: Lease;
  limits: Limits;
}

/** Of the progress. */
const MESHING_SHARE = 0.9;

/** Stores what was worked out from one state of a project, on whichever state is the newest by then. */
async function commitResults(store: Store, { project, lease }: SettleTask, plan: Planner<void>): Promise<void> {
  await new Committer(store).commit(await readerOn(store), project, { kind: "INFERENCE" }, async (draft) => {
    await plan(draft);
    draft.steps.push((run) => renewLease(run, lease));
  });
}

async function meshProject(store: Store, task: SettleTask, progress: Progress): Promise<void> {
  let bytesDone = 0;
  // The project is looked at anew each time, so that a revision which an import has replaced meanwhile is passed over.
  for (;;) {
    const reader = await readerOn(store);
    const project = reader.projectOrEmpty(task.project);
    const waiting = project.revisions.filter((revision) => needsMeshing(revision, task.limits));
    const [revision] = waiting;
    if (!revision) return;
    const total = waiting.reduce((sum, { sourceBytes }) => sum + sourceBytes, bytesDone);
    const geometry = await meshRevision(store.database, reader, project, revision, (fraction) =>
      progress((MESHING_SHARE * (bytesDone + fraction * revision.sourceBytes)) / total),
    );
    await commitResults(store, task, async (draft) => putGeometry(draft, revision, geometry));
    bytesDone += revision.sourceBytes;
  }
}

/** What earlier runs left behind goes. */
function putGeometry(draft: CommitDraft, revision: Revision, geometry: StoredGeometry): void {
  const model = modelFactsOf(draft.facts, revision.modelId);
  if (model?.revision.fileKey !== revision.fileKey) return;
  putModelFacts(draft, { ...model, revision: { ...model.revision, geometry } });
  draft.touch("models", "inputs");
  const kept = geometry.failure ? null : fileBlockName(revision, geometryBlobName(geometry.run, ""));
  draft.steps.push((run) => drain(run, "sweep/blocks", { prefix: fileBlockName(revision, "geometry "), kept }));
}

/** If the project has changed meanwhile, the result is still nearer the truth than what was there, but the project is not settled. */
async function inferRoomsAndLinks(store: Store, task: SettleTask, progress: Progress): Promise<void> {
  const reader = await readerOn(store);
  const project = reader.project(task.project);
  if (!project || hasSettledAnswers(project, task.limits)) return;
  if (project.revisions.some((revision) => needsMeshing(revision, task.limits))) return;
  progress(MESHING_SHARE);
  const bareView = (facts: ProjectFacts) => new ProjectView(reader, { ...project, facts }, project.revisions, true);
  const alignment = await alignModels(bareView(project.facts));
  const bare = bareView({ ...project.facts, alignment });
  const inferred = { alignment, rooms: await findRooms(bare), links: await findLinks(bare) };
  await commitResults(store, task, async (draft) => {
    await putInferred(draft, inferred);
    draft.set({ inferred: { version: SETTLER_VERSION, commit: project.commit.number } });
  });
}

/** Everything here is worked out from what is stored, so a run that is cut short goes on from the last revision meshed. */
export async function settleProject(database: Database, task: SettleTask, progress: Progress): Promise<void> {
  const store = storeOfThread(database, task.limits);
  if (task.step === "graph") return updateGraph(store, task.project, task.lease);
  await meshProject(store, task, progress);
  await inferRoomsAndLinks(store, task, progress);
  await checkRequirements(await readerOn(store), task.project, (plan) => commitResults(store, task, plan));
}
