// The thread that reads files, commits them and writes their graph.

import { fstatSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { updateGraph } from "../graph/index.js";
import { serveTasks, storeOfThread } from "../threads/index.js";
import { commitRevision } from "./commitRevision.js";
import type { ImportTask } from "./Importer.js";
import { writeFile } from "./writeFile.js";

/** V8 lets a heap grow to several times what is alive. From this size on, memory is worth more than the time saved. */
const LARGE_FILE_BYTES = 2 ** 29;

const limitHeapGrowth = (percent: number) => setFlagsFromString(`--heap-growing-percent=${percent}`);

serveTasks<ImportTask, unknown>((database, task, progress) => {
  const store = storeOfThread(database, task.limits);
  if (task.step === "commit") return commitRevision(store, task);
  if (task.step === "graph") return updateGraph(store, task.project, task.lease, progress);
  limitHeapGrowth(fstatSync(task.fd).size > LARGE_FILE_BYTES ? 10 : 0);
  return writeFile(store, task, progress).finally(() => limitHeapGrowth(0));
});
