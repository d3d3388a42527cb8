import { countIn } from "./changeStore.js";
import type { Run } from "./connection/index.js";
import type { Database } from "./Database.js";
import { givenUp } from "./drafts.js";
import { type Holder, isLost, thisProcess } from "./heartbeat.js";

export interface JobChange {
  id: string;
  state?: "QUEUED" | "RUNNING" | "SUCCEEDED" | "FAILED";
  progress?: number;
  revisionNumber?: number;
  errorCode?: string;
  errorMessage?: string;
}

export interface Job extends JobChange, Holder {
  modelId: string;
}

const INTERRUPTED = {
  state: "FAILED",
  errorCode: "INTERRUPTED",
  errorMessage: "Plenum or its database stopped during the import. The model is as it was; import the file again.",
} as const;

export const createJob = (database: Database, id: string, modelId: string) =>
  database.write("jobs/create", { id, modelId, ...thisProcess() });

/** Also says that the jobs are alive. */
export const updateJobs = (database: Database, jobs: JobChange[]) => database.write("jobs/update", { jobs });

export async function failLostJobs(database: Database, leaseMs: number): Promise<void> {
  const lost = (await database.write<{ job: Job }>("jobs/unfinished")).filter(({ job }) => isLost(job, leaseMs));
  const failures = lost.map(({ job }) => ({ id: job.id, ...INTERRUPTED }));
  if (lost.length) await updateJobs(database, failures);
}

export async function readJob(database: Database, id: string, leaseMs: number): Promise<Job | undefined> {
  const read = async () => (await database.read<{ job: Job }>("jobs/read", { id }))[0]?.job;
  const job = await read();
  if (!job || job.state === "SUCCEEDED" || job.state === "FAILED" || !isLost(job, leaseMs)) return job;
  // Once it has been reported as failed, it must not publish after all.
  await failLostJobs(database, leaseMs);
  return read();
}

/** Within the transaction of its commit. */
export async function commitJob(run: Run, id: string, revisionNumber: number): Promise<void> {
  if (!countIn(await run("jobs/commit", { id, revisionNumber }))) throw givenUp();
}

export async function finishJob(run: Run, id: string, revisionNumber?: number): Promise<void> {
  await run("jobs/update", { jobs: [{ id, state: "SUCCEEDED", progress: 1, revisionNumber }] });
}
