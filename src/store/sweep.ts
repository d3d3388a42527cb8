import { countIn } from "./changeStore.js";
import type { CypherParameters, Run, Statement } from "./connection/index.js";
import type { Database } from "./Database.js";
import { failLostJobs } from "./jobs.js";

/** Other processes follow the log, and may be a little behind. */
const BATCH_AGE_MS = 60_000;
const JOB_AGE_MS = 7 * 86_400_000;
/** Of a draft that no job answers for. */
const DRAFT_AGE_MS = 86_400_000;

/** Runs a statement that deletes a few nodes, until there are none left. */
export async function drain(
  run: Run,
  statement: Statement,
  parameters: CypherParameters = {},
  signal?: AbortSignal,
): Promise<void> {
  while (!signal?.aborted && countIn(await run(statement, parameters)));
}

/** Deletes, in small transactions, what nothing points to any more. Any number of processes may do so at once. */
export async function sweep(
  database: Database,
  times: { leaseMs: number; graceMs: number },
  signal?: AbortSignal,
): Promise<void> {
  const run = database.write.bind(database);
  await failLostJobs(database, times.leaseMs);
  await run("sweep/abandoned-drafts", { age: DRAFT_AGE_MS });
  for (const { prefix } of await run<{ prefix: string }>("sweep/discarded-drafts", { grace: times.graceMs })) {
    await drain(run, "sweep/blocks", { prefix, kept: null }, signal);
    if (signal?.aborted) return;
    await run("sweep/draft", { prefix });
  }
  await drain(run, "sweep/batches", { grace: BATCH_AGE_MS }, signal);
  await drain(run, "sweep/chunks", { grace: times.graceMs }, signal);
  await drain(run, "sweep/jobs", { age: JOB_AGE_MS }, signal);
}

/** Deletes every node with one of some labels, which must be Plenum's own words. */
export async function deleteLabelled(database: Database, labels: string[]): Promise<void> {
  for (const label of labels) {
    const atOnce = /^Blo(b|ck)$/.test(label) ? 32 : 1000;
    const text = `MATCH (node:${label}) WITH node LIMIT ${atOnce} DETACH DELETE node RETURN count(*) AS count`;
    await drain(database.write.bind(database), { text });
  }
}
