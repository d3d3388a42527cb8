import { keyRangeOf, type RevisionKey } from "../base/index.js";
import { countIn } from "./changeStore.js";
import type { CypherParameters } from "./connection/index.js";
import type { Database } from "./Database.js";
import { failLostJobs } from "./jobs.js";
import { discard } from "./revisions.js";
import { SETTLEMENT_AGE_MS } from "./settling/index.js";

/** Other processes follow the log, and may be a little behind. */
const BATCH_AGE_MS = 60_000;
const JOB_AGE_MS = 7 * 86_400_000;

/** Deletes, in small transactions, what nothing points to any more. Any number of processes may do so at once. */
export async function sweep(
  database: Database,
  times: { leaseMs: number; graceMs: number },
  signal?: AbortSignal,
): Promise<void> {
  const keysOf = async (statement: string, parameters?: CypherParameters) =>
    (await database.write<{ key: RevisionKey }>(statement, parameters)).map(({ key }) => key);
  async function drain(statement: string, parameters: CypherParameters): Promise<void> {
    while (!signal?.aborted && countIn(await database.write(statement, parameters)));
  }
  await failLostJobs(database, times.leaseMs);
  const abandoned = await keysOf("revisions/abandoned");
  if (abandoned.length) await discard(database.write.bind(database), abandoned, "WRITING");
  for (const key of await keysOf("revisions/sweepable", { grace: times.graceMs })) {
    const range = { key, ...keyRangeOf(key) };
    for (const statement of ["sweep/entities", "sweep/sets", "sweep/properties", "sweep/blobs"])
      await drain(statement, range);
    if (signal?.aborted) return;
    await database.write("sweep/revision", { key });
  }
  await drain("sweep/batches", { grace: BATCH_AGE_MS });
  await drain("sweep/chunks", { grace: times.graceMs });
  await drain("sweep/settlements", { grace: SETTLEMENT_AGE_MS + times.graceMs });
  await drain("sweep/jobs", { age: JOB_AGE_MS });
}
