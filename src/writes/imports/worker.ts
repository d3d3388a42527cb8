// The thread that reads and writes files.
import { fstatSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { serveTasks } from "../threads/index.js";
import { type WriteTask, writeRevision } from "./writeRevision.js";

/** V8 lets a heap grow to several times what is alive. From this size on, memory is worth more than the time saved. */
const LARGE_FILE_BYTES = 2 ** 29;
const limitHeapGrowth = (percent: number) => setFlagsFromString(`--heap-growing-percent=${percent}`);

serveTasks((database, task: WriteTask, progress) => {
  limitHeapGrowth(fstatSync(task.fd).size > LARGE_FILE_BYTES ? 10 : 0);
  return writeRevision(database, task, progress).finally(() => limitHeapGrowth(0));
});
