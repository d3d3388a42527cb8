import { hostname } from "node:os";
import type { Database } from "./Database.js";

export interface JobChange {
  id: string;
  state?: "QUEUED" | "RUNNING" | "SUCCEEDED" | "FAILED";
  progress?: number;
  revisionNumber?: number;
  errorCode?: string;
  errorMessage?: string;
}

export interface Job extends JobChange {
  modelId: string;
  host: string;
  pid: number;
  /** Milliseconds since its process last said that it is alive. */
  silence: number;
}

const INTERRUPTED = {
  state: "FAILED",
  errorCode: "INTERRUPTED",
  errorMessage: "Plenum or its database stopped during the import. The model is as it was; import the file again.",
} as const;

function processIsGone(pid: number): boolean {
  try {
    return !process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ESRCH";
  }
}

/** Containers can share a host name and not their processes, so a missing process counts only after a missed heartbeat. */
const isLost = (job: Job, leaseMs: number) =>
  job.silence > leaseMs || (job.silence > 2 * HEARTBEAT_MS && job.host === hostname() && processIsGone(job.pid));

export const HEARTBEAT_MS = 1000;

export const createJob = (database: Database, id: string, modelId: string) =>
  database.write("jobs/create", { id, modelId, host: hostname(), pid: process.pid });

/** Also says that the jobs are alive. */
export const updateJobs = (database: Database, jobs: JobChange[]) => database.write("jobs/update", { jobs });

export async function failLostJobs(database: Database, leaseMs: number): Promise<void> {
  const lost = (await database.write<{ job: Job }>("jobs/unfinished")).filter(({ job }) => isLost(job, leaseMs));
  if (lost.length)
    await updateJobs(
      database,
      lost.map(({ job }) => ({ id: job.id, ...INTERRUPTED })),
    );
}

export async function readJob(database: Database, id: string, leaseMs: number): Promise<Job | undefined> {
  const read = async () => (await database.read<{ job: Job }>("jobs/read", { id }))[0]?.job;
  const job = await read();
  if (!job || job.state === "SUCCEEDED" || job.state === "FAILED" || !isLost(job, leaseMs)) return job;
  // Once it has been reported as failed, it must not publish after all.
  await failLostJobs(database, leaseMs);
  return read();
}
