import { pipeline, Readable } from "node:stream";
import { crc32, createInflateRaw } from "node:zlib";
import yauzl from "yauzl";
import { FileError } from "../../base/index.js";
import { inflate64 } from "./inflate64.js";
import { chunksOf, type Source } from "./source.js";

export interface ZipItem {
  name: string;
  /** Fails at the end if the checksum does not match. */
  read(): AsyncGenerator<Buffer>;
}

const [STORED, DEFLATE, DEFLATE64] = [0, 8, 9];

export const ZLIB_OPTIONS = { chunkSize: 2 ** 20 };

export const through = (chunks: AsyncIterable<Buffer>, zlib: NodeJS.ReadWriteStream): AsyncIterable<Buffer> =>
  pipeline(Readable.from(chunks, { objectMode: false }), zlib, () => {}) as AsyncIterable<Buffer>;

class SourceReader extends yauzl.RandomAccessReader {
  constructor(private readonly source: Source) {
    super();
  }
  override _readStreamForRange(start: number, end: number): Readable {
    return Readable.from(chunksOf(this.source, 2 ** 18, start, end), { objectMode: false });
  }
}

export async function zipItems(source: Source, most: number): Promise<ZipItem[]> {
  const zip = await new Promise<yauzl.ZipFile>((resolve, reject) => {
    // Names are never used as paths, so they need no vetting.
    const options = { autoClose: false, lazyEntries: true, decodeStrings: false };
    yauzl.fromRandomAccessReader(new SourceReader(source), source.size, options, (error, opened) =>
      error ? reject(error) : resolve(opened),
    );
  });
  if (zip.entryCount > most) throw new FileError("LIMIT_EXCEEDED", `The archive holds more than ${most} files.`);
  const items: ZipItem[] = [];
  await new Promise((resolve, reject) => {
    zip.on("entry", (entry: yauzl.Entry) => {
      items.push({ name: String(entry.fileName), read: () => readEntry(zip, entry) });
      zip.readEntry();
    });
    zip.on("end", resolve).on("error", reject).readEntry();
  });
  return items;
}

async function* readEntry(zip: yauzl.ZipFile, entry: yauzl.Entry): AsyncGenerator<Buffer> {
  if (entry.isEncrypted())
    throw new FileError("UNSUPPORTED_FORMAT", "The archive is protected by a password. Unpack it first.");
  if (![STORED, DEFLATE, DEFLATE64].includes(entry.compressionMethod)) {
    throw new FileError(
      "UNSUPPORTED_FORMAT",
      `The archive uses compression method ${entry.compressionMethod}; only Deflate and Deflate64 are read. Unpack it first.`,
    );
  }
  const raw = await new Promise<Readable>((resolve, reject) => {
    // Inflating here, in large pieces, is several times as fast as the library's own.
    const options = { decodeFileData: false } as unknown as yauzl.ZipFileOptions;
    zip.openReadStream(entry, options, (error, stream) => (error ? reject(error) : resolve(stream)));
  });
  let checksum = 0;
  const method = entry.compressionMethod;
  const chunks =
    method === STORED ? raw : method === DEFLATE ? through(raw, createInflateRaw(ZLIB_OPTIONS)) : inflate64(raw);
  for await (const chunk of chunks) {
    checksum = crc32(chunk, checksum);
    yield chunk;
  }
  if (checksum !== entry.crc32) throw new Error("its checksum does not match.");
}
