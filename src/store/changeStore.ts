import type { Run } from "./connection/index.js";
import type { Database } from "./Database.js";

/** A transaction that changes what a snapshot holds. Such changes happen one after the other, each with a higher `version`. */
export function changeStore<Result>(
  database: Database,
  work: (run: Run, version: number) => Promise<Result>,
): Promise<Result> {
  return database.transaction(async (run) => {
    const [row] = await run<{ version: number }>("store/change");
    return work(run, row?.version ?? 0);
  });
}

export const countIn = (rows: { count: number }[]): number => rows[0]?.count ?? 0;
