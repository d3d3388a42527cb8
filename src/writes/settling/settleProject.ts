import type { Limits } from "../../base/index.js";
import {
  type AxesOf,
  alignModels,
  findLinks,
  findRooms,
  graphShowsEdits,
  hasSettledAnswers,
  NOTHING_FOUND,
  needsMeshing,
  ProjectView,
  Reader,
  type Store,
  settlementOf,
  storeOn,
} from "../../building/index.js";
import { SAME_AXES } from "../../model/index.js";
import { type Database, type Lease, publishSettlement } from "../../store/index.js";
import { Editor, editVersionInGraph, showEditsInGraph } from "../edits/index.js";
import { checkRequirements } from "./checkRequirements.js";
import { edgesOfView } from "./edgesOfView.js";
import { meshRevision } from "./meshing/index.js";

export interface SettleTask {
  lease: Lease;
  limits: Limits;
}

const unboundedStore = (database: Database, limits: Limits, cacheMb = 0) =>
  storeOn(database, { ...limits, cacheMb, resultObjects: Infinity });

/** The store as it is now, with all rights. */
const readerOf = async (store: Store) => new Reader(store, await store.snapshots.take(), { write: false });
const readerOn = (database: Database, limits: Limits) => readerOf(unboundedStore(database, limits));

/** Edits come in runs, and each needs the log, the ids and the shared elements. These are kept until the thread ends. */
let storeForEdits: Store | undefined;
const MAX_CACHE_MB = 256;

async function settleEdits(database: Database, { lease, limits }: SettleTask): Promise<void> {
  storeForEdits ??= unboundedStore(database, limits, Math.min(limits.cacheMb, MAX_CACHE_MB));
  const reader = await readerOf(storeForEdits);
  const before = reader.project(lease.project);
  if (!before || graphShowsEdits(before)) return;
  // The import does this itself, unless its process ended first.
  if (editVersionInGraph(before) === undefined)
    await new Editor(storeForEdits).judge(before.id).then(() => reader.refresh());
  const project = reader.project(lease.project);
  if (project) await showEditsInGraph(database, reader, lease, project);
}

/** Of the progress. */
const MESHING_SHARE = 0.9;

async function meshProject(
  database: Database,
  { lease, limits }: SettleTask,
  progress: (fraction: number) => void,
): Promise<void> {
  let bytesDone = 0;
  // The project is looked at anew each time, so that a revision which an import has replaced meanwhile is passed over.
  for (;;) {
    const reader = await readerOn(database, limits);
    const project = reader.project(lease.project);
    const waiting = project?.revisions.filter((revision) => revision.hasShapes && needsMeshing(revision, limits)) ?? [];
    const [revision] = waiting;
    if (!project || !revision) return;
    const total = waiting.reduce((sum, { sourceBytes }) => sum + sourceBytes, bytesDone);
    await meshRevision(database, reader, { lease, project, revision }, (fraction) =>
      progress((MESHING_SHARE * (bytesDone + fraction * revision.sourceBytes)) / total),
    );
    bytesDone += revision.sourceBytes;
  }
}

async function settleRoomsAndLinks(
  database: Database,
  task: SettleTask,
  progress: (fraction: number) => void,
): Promise<void> {
  const { lease, limits } = task;
  const reader = await readerOn(database, limits);
  const project = reader.project(lease.project);
  if (
    !project ||
    hasSettledAnswers(project, limits) ||
    project.revisions.some((revision) => needsMeshing(revision, limits))
  )
    return;
  progress(MESHING_SHARE);
  const { revisions } = project;
  const stated = new ProjectView(reader, project, revisions, { name: "stated", ...NOTHING_FOUND });
  const summary = await alignModels(reader, stated);
  const axesOf: AxesOf = ({ modelId }) => summary.axes[modelId] ?? SAME_AXES;
  const found = { rooms: await findRooms(reader, stated, axesOf), links: await findLinks(reader, stated, axesOf) };
  const edges = await edgesOfView(reader, new ProjectView(reader, project, revisions, { name: "found", ...found }));
  await publishSettlement(database, lease, project, {
    settlement: await settlementOf(reader, revisions, found),
    summary,
    edges,
  });
}

/** Everything here is worked out from what is stored, so a run that is cut short goes on from the last revision meshed. */
export async function settleProject(
  database: Database,
  task: SettleTask,
  progress: (fraction: number) => void,
): Promise<void> {
  await meshProject(database, task, progress);
  await settleEdits(database, task);
  await settleRoomsAndLinks(database, task, progress);
  await checkRequirements(database, await readerOn(database, task.limits), task.lease);
}
