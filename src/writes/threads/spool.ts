import { createHash, randomUUID } from "node:crypto";
import { type FileHandle, open, unlink } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { FileError, withFullDiskNamed } from "../../base/index.js";

/** Bytes that wait on disk for their import. */
export interface Upload {
  file: FileHandle;
  sha256: string;
  sourceBytes: number;
}

export const tooLarge = (limit: number): FileError =>
  new FileError(
    "LIMIT_EXCEEDED",
    `The file is larger than ${limit} bytes (PLENUM_MAX_UPLOAD_BYTES). Zip it, or raise the limit.`,
  );

/** It has no name from the start, so not even a killed process leaves it behind. The caller closes it. */
export async function scratchFile(): Promise<FileHandle> {
  const path = join(tmpdir(), `plenum-${randomUUID()}`);
  const file = await open(path, "wx+", 0o600);
  await unlink(path).catch((error) => file.close().then(() => Promise.reject(error)));
  return file;
}

/** The caller closes the file. */
export async function spool(chunks: AsyncIterable<Buffer>, limit = Infinity, checkRoom = () => {}): Promise<Upload> {
  const file = await scratchFile();
  try {
    const hash = createHash("sha256");
    let sourceBytes = 0;
    for await (const chunk of chunks) {
      sourceBytes += chunk.length;
      if (sourceBytes > limit) throw tooLarge(limit);
      checkRoom();
      hash.update(chunk);
      await file.appendFile(chunk);
    }
    return { file, sha256: hash.digest("hex"), sourceBytes };
  } catch (error) {
    await file.close();
    throw withFullDiskNamed(error);
  }
}
