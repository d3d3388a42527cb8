import { readdirSync, statfsSync, statSync } from "node:fs";
import { join } from "node:path";
import { DatabaseError } from "../../base/index.js";
import type { Effect } from "./statements.js";

/** Where the managed Neo4j keeps its files, and how much of that disk must stay free. */
export interface StoreDisk {
  home: string;
  reserveBytes: number;
}

const MEGABYTE = 2 ** 20;
/** With less than this, Neo4j may fail at any write. */
export const LEAST_ROOM_BYTES = 16 * MEGABYTE;
/** More than the logs ever hold between two checkpoints. */
const MOST_LOG_BYTES = 8192 * MEGABYTE;

export const logFolderIn = (home: string): string => join(home, "data", "transactions", "neo4j");

export function freeBytesAt(folder: string): number {
  const { bavail, bsize, blocks } = statfsSync(folder);
  // Some network and virtual file systems tell no size at all.
  return blocks ? bavail * bsize : Infinity;
}

/** What is only in the transaction logs so far takes about as much room again at the next checkpoint. */
function logBytesIn(home: string): number {
  const folder = logFolderIn(home);
  const sizes = readdirSync(folder).map((name) => statSync(join(folder, name), { throwIfNoEntry: false })?.size ?? 0);
  return sizes.reduce((sum, size) => sum + size, 0);
}

/** Throws unless a write with this effect fits. */
export function checkRoomOn({ home, reserveBytes }: StoreDisk, effect: Effect): void {
  if (effect === "none") return;
  const free = freeBytesAt(home);
  if (free > reserveBytes + MOST_LOG_BYTES) return;
  const needed = LEAST_ROOM_BYTES + (effect === "upkeep" ? 0 : reserveBytes + logBytesIn(home));
  if (free >= needed) return;
  throw new DatabaseError(
    "STORAGE_FULL",
    `The store's disk is full: ${Math.floor(free / MEGABYTE)} MB are free, and writing needs ${Math.ceil(needed / MEGABYTE)} (PLENUM_MIN_FREE_DISK_MB). Make room, and try again.`,
  );
}
