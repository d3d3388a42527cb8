import { fstatSync, read } from "node:fs";
import { promisify } from "node:util";

/** Bytes that can be read from any position, as a zip archive needs. */
export interface Source {
  size: number;
  read(start: number, end: number): Promise<Buffer>;
}

const readAt = promisify(read);

/** The caller keeps the file open, and closes it. */
export function fileSource(fd: number): Source {
  return {
    size: fstatSync(fd).size,
    async read(start, end) {
      const buffer = Buffer.allocUnsafe(end - start);
      let filled = 0;
      while (filled < buffer.length) {
        const { bytesRead } = await readAt(fd, buffer, filled, buffer.length - filled, start + filled);
        if (!bytesRead) break;
        filled += bytesRead;
      }
      return buffer.subarray(0, filled);
    },
  };
}

export const bufferSource = (bytes: Buffer): Source => ({
  size: bytes.length,
  read: async (start, end) => bytes.subarray(start, end),
});

export async function* chunksOf(source: Source, size = 2 ** 20, start = 0, end = source.size): AsyncGenerator<Buffer> {
  for (let at = start; at < Math.min(end, source.size); at += size) {
    yield await source.read(at, Math.min(at + size, end, source.size));
  }
}

/** Tells how far it has been read, from 0 to 1. Small reads are those of an archive's directory. */
export const watchedSource = (source: Source, progress: (fraction: number) => void): Source => ({
  size: source.size,
  read(start, end) {
    if (end - start > 2 ** 16) progress(start / source.size);
    return source.read(start, end);
  },
});
