import { randomUUID } from "node:crypto";
import { DatabaseError } from "../../base/index.js";
import { countIn } from "../changeStore.js";
import type { Database, Run } from "../Database.js";
import { type Holder, isLost, thisProcess } from "../heartbeat.js";

/** The right to settle a project, which one process at a time has. */
export type Lease = { project: string; id: string };

/** Undefined while another process that is alive has it. */
export async function takeLease(database: Database, project: string, leaseMs: number): Promise<Lease | undefined> {
  const [row] = await database.write<{ lease: Lease & Holder }>("settling/lease", { project });
  if (row && !isLost(row.lease, leaseMs)) return undefined;
  const lease = { project, id: randomUUID() };
  const taken = await database.write<{ count: number }>("settling/take-lease", {
    ...lease,
    ...thisProcess(),
    lostId: row?.lease.id ?? null,
  });
  return countIn(taken) ? lease : undefined;
}

/** Throws if the lease was given up for lost. */
export async function renewLease(run: Run, lease: Lease): Promise<void> {
  if (!countIn(await run("settling/renew-lease", lease)))
    throw new DatabaseError("DATABASE_UNAVAILABLE", `Another process has taken over the settling of ${lease.project}.`);
}

export const releaseLease = (database: Database, lease: Lease) => database.write("settling/release-lease", lease);
