import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { DatabaseError, type Progress } from "../base/index.js";
import { countIn } from "./changeStore.js";
import type { Run } from "./connection/index.js";
import type { Database } from "./Database.js";
import { HEARTBEAT_MS, type Holder, isLost, thisProcess } from "./heartbeat.js";

/** The right to some work, which one process at a time has. The lease to settle a project goes by that project's id. */
export type Lease = { name: string; id: string };

/** The leases that this process is done with, but could not give up because the database was away. */
const unreleased = new Set<string>();

export const graphLeaseName = (project: string): string => `${project}/graph`;

/** How the work under a lease is going. With no `id`, nobody is at it. */
export interface LeaseState extends Holder {
  id?: string;
  progress: number;
  /** Why the last try failed. */
  failure?: string;
}

export async function leaseStateOf(run: Run, name: string): Promise<LeaseState | undefined> {
  return (await run<{ lease: LeaseState }>("leases/read", { name }))[0]?.lease;
}

/** Undefined while another process that is alive has it. */
export async function takeLease(database: Database, name: string, leaseMs: number): Promise<Lease | undefined> {
  const held = await leaseStateOf(database.write.bind(database), name);
  if (held?.id && !isLost(held, leaseMs) && !unreleased.has(held.id)) return undefined;
  const [lease, lostId] = [{ name, id: randomUUID() }, held?.id ?? null];
  const taken = await database.write<{ count: number }>("leases/take", { ...lease, ...thisProcess(), lostId });
  return countIn(taken) ? lease : undefined;
}

export async function awaitLease(database: Database, name: string, leaseMs: number): Promise<Lease> {
  for (; ; await sleep(50)) {
    const lease = await takeLease(database, name, leaseMs);
    if (lease) return lease;
  }
}

/** Throws if the lease was given up for lost. */
export async function renewLease(run: Run, lease: Lease, progress: number | null = null): Promise<void> {
  if (!countIn(await run("leases/renew", { ...lease, progress })))
    throw new DatabaseError("DATABASE_UNAVAILABLE", `Another process has taken over the work on ${lease.name}.`);
}

/** Keeps a lease alive while the work goes on, and then gives it up. A failure stays with it, for others to see. */
export async function underLease<Result>(
  database: Database,
  lease: Lease,
  work: (progress: Progress) => Promise<Result>,
  describeFailure: (error: unknown) => string | null = () => null,
): Promise<Result> {
  let progress = 0;
  let failure: string | null = null;
  // A missed beat needs no answer here: the work checks the lease before it makes anything visible.
  const beat = () => renewLease(database.write.bind(database), lease, progress).catch(() => {});
  const heartbeat = setInterval(beat, HEARTBEAT_MS).unref();
  try {
    return await work((fraction) => {
      progress = fraction;
    });
  } catch (error) {
    failure = describeFailure(error);
    throw error;
  } finally {
    clearInterval(heartbeat);
    await database.write("leases/release", { ...lease, failure }).catch(() => unreleased.add(lease.id));
  }
}
