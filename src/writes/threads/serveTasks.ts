import { parentPort, workerData } from "node:worker_threads";
import type { Progress } from "../../base/index.js";
import { Database, type DatabaseLogin } from "../../store/index.js";
import { packError, type TaskMessage, type ThreadMessage } from "./messages.js";

/** The far end of a TaskThread. */
export function serveTasks<Task, Result>(
  work: (database: Database, task: Task, progress: Progress) => Promise<Result>,
): void {
  const database = new Database(workerData as DatabaseLogin);
  const post = (message: ThreadMessage<Result>) => parentPort?.postMessage(message);
  parentPort?.on("message", async ({ task, bookmarks }: TaskMessage<Task>) => {
    try {
      await database.follow(bookmarks);
      const result = await work(database, task, (progress) => post({ progress }));
      post({ result, bookmarks: await database.bookmarks() });
    } catch (error) {
      post({ failure: packError(error) });
    }
  });
}
