// The thread that reads and writes files, so that the one that answers queries stays free.
import { fstatSync } from "node:fs";

import { setFlagsFromString } from "node:v8";
import { parentPort, workerData } from "node:worker_threads";
import { DatabaseError, FileError } from "../../base/index.js";
import { Database, type DatabaseLogin } from "../../store/index.js";
import { type WriteTask, type Written, writeRevision } from "./writeRevision.js";

export type WorkerMessage =
  | { progress: number }
  | { written: Written; bookmarks: string[] }
  | { fileError: Pick<FileError, "code" | "message" | "line"> }
  | { databaseError: Pick<DatabaseError, "code" | "message"> }
  | { failure: unknown };

/** V8 lets a heap grow to several times what is alive. From this size on, memory is worth more than the time saved. */
const LARGE_FILE_BYTES = 2 ** 29;
const limitHeapGrowth = (percent: number) => setFlagsFromString(`--heap-growing-percent=${percent}`);

const database = new Database(workerData as DatabaseLogin);
const post = (message: WorkerMessage) => parentPort?.postMessage(message);

parentPort?.on("message", async ({ task, bookmarks }: { task: WriteTask; bookmarks: string[] }) => {
  try {
    limitHeapGrowth(fstatSync(task.fd).size > LARGE_FILE_BYTES ? 10 : 0);
    await database.follow(bookmarks);
    const written = await writeRevision(database, task, (progress) => post({ progress })).finally(() =>
      limitHeapGrowth(0),
    );
    post({ written, bookmarks: await database.bookmarks() });
  } catch (error) {
    // An error's class and fields do not survive the way between threads.
    if (error instanceof FileError) post({ fileError: { code: error.code, message: error.message, line: error.line } });
    else if (error instanceof DatabaseError) post({ databaseError: { code: error.code, message: error.message } });
    else post({ failure: error });
  }
});
