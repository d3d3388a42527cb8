// The thread that writes edits into a file.

import { writeFileSync } from "node:fs";
import { amendFile, fileSource, type Unwritten } from "../../read/index.js";
import { readSource } from "../../store/index.js";
import { serveTasks, spool } from "../threads/index.js";
import type { AmendTask } from "./editedFileOf.js";

serveTasks(async (database, { revision, limits, amendments, fd }: AmendTask): Promise<Unwritten[]> => {
  const source = await spool(readSource(database, revision));
  try {
    const { bytes, unwritten } = await amendFile(fileSource(source.file.fd), limits, amendments);
    for await (const chunk of bytes) writeFileSync(fd, chunk);
    return unwritten;
  } finally {
    await source.file.close();
  }
});
