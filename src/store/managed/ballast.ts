// A file that only takes up room. Once the disk is full, deleting it lets Neo4j start and answer reads.

import { randomBytes } from "node:crypto";
import { existsSync, rmSync } from "node:fs";
import { rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { freeBytesAt } from "../connection/index.js";

const BALLAST_MB = 64;
const BALLAST_BYTES = BALLAST_MB * 2 ** 20;
const fileIn = (home: string) => join(home, "ballast");

export async function layBallast(home: string): Promise<void> {
  if (existsSync(fileIn(home)) || freeBytesAt(home) < 4 * BALLAST_BYTES) return;
  // Zeros would take no room on a file system that compresses.
  const pieces = new Array(BALLAST_MB).fill(randomBytes(2 ** 20));
  await writeFile(fileIn(home), pieces).catch(() => rm(fileIn(home), { force: true }));
}

export function dropBallastIfNeeded(home: string): void {
  if (freeBytesAt(home) < BALLAST_BYTES) rmSync(fileIn(home), { force: true });
}
