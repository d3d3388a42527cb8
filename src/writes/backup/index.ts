// The backup file: writing it, and restoring from it.

export { backup } from "./backup.js";
export type { BackupContents } from "./format.js";
export { restore } from "./restore.js";
