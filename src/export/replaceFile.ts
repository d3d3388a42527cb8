import { createWriteStream } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { pipeline } from "node:stream/promises";

/** An earlier file of this name is replaced only by a whole one. */
export async function replaceFile(path: string, content: AsyncIterable<Buffer>, mode?: number): Promise<void> {
  const partial = `${path}.${process.pid}.partial`;
  try {
    await pipeline(content, createWriteStream(partial, { mode, flush: true }));
    await rename(partial, path);
  } catch (error) {
    await rm(partial, { force: true });
    throw (error as NodeJS.ErrnoException).path === partial ? Object.assign(error as Error, { path }) : error;
  }
}
