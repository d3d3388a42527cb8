import type { Limits } from "../../base/index.js";
import type { Database } from "../../store/index.js";
import { TaskThread } from "./TaskThread.js";

/** One at a time in a process, so that together they cannot take more memory than an import. */
let last: Promise<unknown> = Promise.resolve();

/** Runs a task on a thread that ends with it. */
export function runAside<Task, Result>(
  script: string,
  database: Database,
  limits: Limits,
  task: Task,
): Promise<Result> {
  const done = last.then(() => {
    const thread = new TaskThread<Task, Result>(script, database, limits.importMemoryMb);
    return thread.run(task).finally(() => thread.stop());
  });
  last = done.catch(() => {});
  return done;
}
