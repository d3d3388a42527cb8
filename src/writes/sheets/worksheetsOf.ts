import type { Limits } from "../../base/index.js";
import { isWorkbook, readCsvSheet, readWorkbook, type Worksheet } from "../../read/index.js";
import type { Database } from "../../store/index.js";
import { runAside } from "../threads/index.js";

export interface SheetTask {
  bytes: Uint8Array;
  encoding?: string;
  limits: Limits;
}

/** A smaller CSV file is read sooner than a thread starts. A workbook's size tells too little. */
const SMALL_BYTES = 2 ** 18;

export async function worksheetsHere({ bytes, encoding, limits }: SheetTask): Promise<Worksheet[]> {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return isWorkbook(buffer) ? readWorkbook(buffer, limits) : [readCsvSheet(buffer, encoding)];
}

export function worksheetsOf(
  database: Database,
  limits: Limits,
  bytes: Buffer,
  encoding?: string,
): Promise<Worksheet[]> {
  const task = { bytes, encoding, limits };
  return isWorkbook(bytes) || bytes.length > SMALL_BYTES
    ? runAside("sheets/worker.js", database, limits, task)
    : worksheetsHere(task);
}
