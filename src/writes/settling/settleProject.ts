import type { Limits } from "../../base/index.js";
import { Caches, isSettled, Reader, viewOfProject } from "../../building/index.js";
import { type Database, type Lease, publishSettlement, Snapshots } from "../../store/index.js";
import { edgesOfView } from "./edgesOfView.js";

export interface SettleTask {
  lease: Lease;
  limits: Limits;
}

/** The store as it is now, with all rights and no bound on what is read. */
async function readerOn(database: Database, limits: Limits): Promise<Reader> {
  const snapshots = new Snapshots(database);
  const store = { database, snapshots, caches: new Caches(0), settings: { ...limits, resultObjects: Infinity } };
  return new Reader(store, await snapshots.take(), { write: false });
}

/** Everything here is worked out from what is stored, so a run that is cut short is simply made again. */
export async function settleProject(database: Database, { lease, limits }: SettleTask): Promise<void> {
  const reader = await readerOn(database, limits);
  const project = reader.project(lease.project);
  if (!project || isSettled(project)) return;
  await publishSettlement(database, lease, project, await edgesOfView(reader, viewOfProject(reader, project)));
}
