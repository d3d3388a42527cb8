import { createHash } from "node:crypto";
import { promisify } from "node:util";
import { gunzip, gzipSync } from "node:zlib";
import { digestOfText } from "../../base/index.js";
import type { Axes, FactBasis, LinkDirection } from "../../model/index.js";
import { fromStored, toStored } from "../blobs.js";
import { countIn } from "../changeStore.js";
import type { Run } from "../connection/index.js";
import type { Database } from "../Database.js";
import { addEvent } from "../events.js";
import type { Sized } from "../nodeReads.js";
import { checkStampOf, hasCheckedRequirements, packedVerdicts, type StoredRequirements } from "../requirements.js";
import type { Project } from "../Snapshots.js";
import { type JoiningEdge, stepsToEdges } from "./joiningEdges.js";
import { type Lease, renewLease } from "./leases.js";

/** Raise it with any change to what settling works out: every project then settles again. */
const SETTLER_VERSION = 2;

type Stamped = Pick<Project, "revisions" | "version" | "shapingEdit">;

/** Names all that a settlement rests on. */
export const stampOf = ({ revisions, version, shapingEdit }: Stamped): string =>
  `${SETTLER_VERSION}: ${revisions.map(({ key, geometry = "" }) => `${key}-${digestOfText(geometry)}`).sort()} e${shapingEdit ?? 0} v${version}`;

/** The rooms of one element: the one that it is in, if known, and all that it passes or joins. Each is an index among `ids`. */
export type RoomsRow = [element: number, room: number | null, basis: FactBasis | null, spaces: number[]];

/** `Key` is an entity's key, or its index among a settlement's `ids`. */
export interface LinkRow<Key> {
  from: Key;
  to: Key;
  fromPort?: Key;
  toPort?: Key;
  direction: LinkDirection;
  medium: string | null;
  basis: FactBasis;
  circuit?: string;
}

export interface LinkRows<Key> {
  links: LinkRow<Key>[];
  /** Those that may be meant, but were not made, each with the gap between its ports in metres. */
  likely: (LinkRow<Key> & { gap: number })[];
  /** An element that sits on the link between two others. */
  splits: [a: Key, b: Key, between: Key][];
  /** Of the stated links that have none of their own. */
  media: [from: Key, to: Key, medium: string][];
}

/** What follows from a project's models together. It goes by lasting ids, so it still holds while a new revision settles. */
export interface Settlement {
  ids: string[];
  rooms: RoomsRow[];
  /** Missing until a project that an earlier version settled has settled again. */
  links?: LinkRows<number>;
}

/** What is small enough to come with every snapshot. */
export interface SettlementSummary {
  /** By model id: how its axes stand in the project's, where they differ. */
  axes: Record<string, Axes>;
  /** By model id: the message of its FAR_FROM_PROJECT. */
  strays: Record<string, string>;
}

export interface Settled {
  settlement: Settlement;
  summary: SettlementSummary;
  edges: JoiningEdge[];
}

/** With the length of its text. */
export async function readSettlement(database: Database, id: string): Promise<Sized<Settlement>> {
  const [row] = await database.read<{ bytes: string }>("settling/read", { id });
  if (!row)
    throw new Error(`The settlement ${id} was swept while it was being read; raise PLENUM_SWEEP_GRACE_SECONDS.`);
  const text = String(await promisify(gunzip)(fromStored(row.bytes)));
  return [JSON.parse(text), text.length];
}

/** A poller of `elementChanges` that stays away for longer reads everything again. */
export const SETTLEMENT_AGE_MS = 35 * 86_400_000;

/** False also for one that is about to be swept. */
export const hasSettlement = async (database: Database, id: string): Promise<boolean> =>
  countIn(await database.read("settling/exists", { id, age: SETTLEMENT_AGE_MS })) > 0;

/** Equal settlements have one id, so the caches outlive a change that made no difference. An empty one has none. */
function packed(settlement: Settlement): { id: string | null; bytes: string | null } {
  if (!settlement.ids.length) return { id: null, bytes: null };
  const text = JSON.stringify(settlement);
  return { id: createHash("sha256").update(text).digest("base64url"), bytes: toStored(gzipSync(text, { level: 1 })) };
}

/**
 * Makes what was worked out for a project visible, in one transaction with the last of its edges. If the project has
 * changed since, that is still nearer the truth than what was there, but the project is not settled.
 */
export async function publishSettlement(
  database: Database,
  lease: Lease,
  project: Project,
  { settlement, summary, edges }: Settled,
): Promise<void> {
  const stamp = stampOf(project);
  const parameters = { project: project.id, stamp, summary: JSON.stringify(summary), ...packed(settlement) };
  const steps = await stepsToEdges(database, project.id, edges);
  const last = steps.pop();
  for (const step of steps) await database.transaction((run) => step(run).then(() => renewLease(run, lease)));
  await database.transaction(async (run) => {
    await last?.(run);
    await renewLease(run, lease);
    await run("store/change");
    await run("settling/publish", parameters);
    await announceIfSettled(run, project.id);
  });
}

/** Makes the results of a project's requirements visible. */
export async function publishVerdicts(
  database: Database,
  lease: Lease,
  project: Project,
  checked: StoredRequirements[],
): Promise<void> {
  const parameters = { project: project.id, stamp: checkStampOf(project), sets: await packedVerdicts(checked) };
  await database.transaction(async (run) => {
    await renewLease(run, lease);
    await run("store/change");
    await run("requirements/publish", parameters);
    await announceIfSettled(run, project.id);
  });
}

async function announceIfSettled(run: Run, id: string): Promise<void> {
  const [{ project } = {}] = await run<{ project?: Project }>("settling/project", { project: id });
  if (!project?.revisions.length || project.settledStamp !== stampOf(project) || !hasCheckedRequirements(project))
    return;
  const { modelId, number } = project.revisions.reduce((a, b) => (a.importedAt > b.importedAt ? a : b));
  await addEvent(run, { kind: "SETTLED", at: new Date().toISOString(), modelId, revisionNumber: number });
}
