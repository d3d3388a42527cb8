import type { FileHandle } from "node:fs/promises";
import { compareText, type FileLimits } from "../../base/index.js";
import type { Reader } from "../../building/index.js";
import type { Amendment, Unwritten } from "../../read/index.js";
import type { Database, Revision } from "../../store/index.js";
import { runAside, scratchFile } from "../threads/index.js";
import { amendmentsOf } from "./amendmentsOf.js";

export interface AmendTask {
  revision: Revision;
  limits: FileLimits;
  amendments: Amendment[];
  /** Where the result goes. */
  fd: number;
}

export interface EditedFile {
  /** The caller closes it. */
  file: FileHandle;
  unwritten: Unwritten[];
}

/** It is made whole before any of it is sent, so that the answer can say what it lacks. */
export async function editedFileOf(reader: Reader, database: Database, revision: Revision): Promise<EditedFile> {
  const [amendments, unwritten] = await amendmentsOf(reader, revision);
  const file = await scratchFile();
  try {
    const task = { revision, limits: reader.limits, amendments, fd: file.fd };
    const refused = await runAside<AmendTask, Unwritten[]>("editedFile/worker.js", database, reader.limits, task);
    return { file, unwritten: [...unwritten, ...refused].sort((a, b) => compareText(a.id + a.path, b.id + b.path)) };
  } catch (error) {
    await file.close();
    throw error;
  }
}
