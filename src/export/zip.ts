import { PassThrough, Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import yazl from "yazl";

export type ZipEntry = [name: string, content: AsyncIterable<Buffer | string> | Iterable<Buffer | string>];

/** Streams a zip archive. An entry is asked for only once the one before has been read to its end. */
export async function* zipOf(
  entries: AsyncIterable<ZipEntry> | Iterable<ZipEntry>,
  compressionLevel?: number,
): AsyncGenerator<Buffer> {
  const zip = new yazl.ZipFile();
  const output = zip.outputStream as Readable;
  const abandoned = new AbortController();
  async function feed(): Promise<void> {
    for await (const [name, content] of entries) {
      const entry = new PassThrough();
      zip.addReadStream(entry, name, { compressionLevel });
      await pipeline(Readable.from(content, { objectMode: false }), entry, { signal: abandoned.signal });
    }
    zip.end();
  }
  zip.on("error", (error) => output.destroy(error));
  feed().catch((error) => output.destroy(error));
  try {
    yield* output;
  } finally {
    abandoned.abort();
  }
}
