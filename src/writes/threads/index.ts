// Threads for long work, so that the one that answers queries stays free.

export { serveTasks } from "./serveTasks.js";
export { TaskThread } from "./TaskThread.js";
