// Threads for long work, so that the one that answers queries stays free, and the files that they work on.

export { type PackedError, packError, unpackError } from "./messages.js";
export { runAside } from "./runAside.js";
export { serveTasks } from "./serveTasks.js";
export { scratchFile, spool, tooLarge, type Upload } from "./spool.js";
export { storeOfThread } from "./storeOfThread.js";
export { TaskThread } from "./TaskThread.js";
