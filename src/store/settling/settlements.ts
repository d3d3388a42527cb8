import type { Database } from "../Database.js";
import { addEvent } from "../events.js";
import type { Project } from "../Snapshots.js";
import { type JoiningEdge, stepsToEdges } from "./joiningEdges.js";
import { type Lease, renewLease } from "./leases.js";

/** Raise it with any change to what settling works out: every project then settles again. */
const SETTLER_VERSION = 1;

/** Names all that a settlement rests on. */
export const stampOf = ({ revisions, version }: Pick<Project, "revisions" | "version">): string =>
  `${SETTLER_VERSION}: ${revisions.map(({ key }) => key).sort()} v${version}`;

/**
 * Makes what was worked out for a project visible, in one transaction with the last of its edges. If the project has
 * changed since, that is still nearer the truth than what was there, but the project is not settled.
 */
export async function publishSettlement(
  database: Database,
  lease: Lease,
  project: Project,
  edges: JoiningEdge[],
): Promise<void> {
  const steps = await stepsToEdges(database, project.id, edges);
  const last = steps.pop();
  for (const step of steps) await database.transaction((run) => step(run).then(() => renewLease(run, lease)));
  await database.transaction(async (run) => {
    await last?.(run);
    await renewLease(run, lease);
    await run("store/change");
    const stamp = stampOf(project);
    const [now] = await run<Pick<Project, "revisions" | "version">>("settling/publish", { project: project.id, stamp });
    if (!now || stampOf(now) !== stamp) return;
    const { modelId, number } = project.revisions.reduce((a, b) => (a.importedAt > b.importedAt ? a : b));
    await addEvent(run, { kind: "SETTLED", at: new Date().toISOString(), modelId, revisionNumber: number });
  });
}
