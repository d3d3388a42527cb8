import { randomUUID } from "node:crypto";
import { DatabaseError } from "../../base/index.js";
import { countIn } from "../changeStore.js";
import type { Run } from "../connection/index.js";
import type { Database } from "../Database.js";
import { type Holder, isLost, thisProcess } from "../heartbeat.js";

/** The right to settle a project, which one process at a time has. */
export type Lease = { project: string; id: string };

/** How the settling of a project is going. With no `id`, nobody is at it. */
export interface Settling extends Holder {
  id?: string;
  progress: number;
  /** Why the last try failed. */
  failure?: string;
}

export async function settlingOf(run: Run, project: string): Promise<Settling | undefined> {
  return (await run<{ lease: Settling }>("settling/lease", { project }))[0]?.lease;
}

/** Undefined while another process that is alive has it. */
export async function takeLease(database: Database, project: string, leaseMs: number): Promise<Lease | undefined> {
  const held = await settlingOf(database.write.bind(database), project);
  if (held?.id && !isLost(held, leaseMs)) return undefined;
  const lease = { project, id: randomUUID() };
  const taken = await database.write<{ count: number }>("settling/take-lease", {
    ...lease,
    ...thisProcess(),
    lostId: held?.id ?? null,
  });
  return countIn(taken) ? lease : undefined;
}

/** Throws if the lease was given up for lost. */
export async function renewLease(run: Run, lease: Lease, progress: number | null = null): Promise<void> {
  if (!countIn(await run("settling/renew-lease", { ...lease, progress })))
    throw new DatabaseError("DATABASE_UNAVAILABLE", `Another process has taken over the settling of ${lease.project}.`);
}

export const releaseLease = (database: Database, lease: Lease, failure: string | null) =>
  database.write("settling/release-lease", { ...lease, failure });
