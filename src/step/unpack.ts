import { pipeline, Readable } from "node:stream";
import { createGunzip, createInflateRaw, crc32 } from "node:zlib";
import yauzl from "yauzl";
import { FileError, type FileLimits } from "./FileError.js";
import { chunksOf, type Source } from "./source.js";

type Chunks = AsyncIterable<Buffer>;

const ZLIB_OPTIONS = { chunkSize: 2 ** 20 };
const through = (chunks: Chunks, zlib: NodeJS.ReadWriteStream): Chunks =>
  pipeline(Readable.from(chunks, { objectMode: false }), zlib, () => {}) as Chunks;

/** The STEP text of a plain, zipped or gzipped file, as bytes in an ASCII-compatible encoding. */
export async function* unpack(source: Source, limits: FileLimits): AsyncGenerator<Buffer> {
  const magic = (await source.read(0, Math.min(4, source.size))).toString("latin1");
  const packed = /^(PK[^ -~]|\x1f\x8b)/.test(magic);
  let total = 0;
  try {
    const chunks = !packed ? chunksOf(source) : magic[0] === "P" ? unzip(source) : through(chunksOf(source), createGunzip(ZLIB_OPTIONS));
    for await (const chunk of asciiCompatible(chunks)) {
      total += chunk.length;
      if (total > limits.inflatedBytes) {
        throw new FileError("LIMIT_EXCEEDED", `The model is larger than ${limits.inflatedBytes} bytes once unpacked (PLENUM_MAX_INFLATED_BYTES).`);
      }
      yield chunk;
    }
  } catch (error) {
    if (error instanceof FileError || !packed) throw error;
    throw new FileError("TRUNCATED", `The archive is cut short or damaged: ${(error as Error).message}`);
  }
}

class SourceReader extends yauzl.RandomAccessReader {
  constructor(private readonly source: Source) {
    super();
  }
  override _readStreamForRange(start: number, end: number): Readable {
    return Readable.from(chunksOf(this.source, 2 ** 18, start, end), { objectMode: false });
  }
}

const MAX_ENTRIES = 20_000;

async function* unzip(source: Source): AsyncGenerator<Buffer> {
  const zip = await new Promise<yauzl.ZipFile>((resolve, reject) => {
    // Names are never used as paths, so they need no decoding or vetting.
    const options = { autoClose: false, lazyEntries: true, decodeStrings: false };
    yauzl.fromRandomAccessReader(new SourceReader(source), source.size, options, (error, opened) => (error ? reject(error) : resolve(opened)));
  });
  if (zip.entryCount > MAX_ENTRIES) throw new FileError("LIMIT_EXCEEDED", `The archive holds more than ${MAX_ENTRIES} files.`);
  const entries: yauzl.Entry[] = [];
  await new Promise((resolve, reject) => {
    zip.on("entry", (entry: yauzl.Entry) => {
      if (!/(^|\/)(__MACOSX\/|\._)|\/$/.test(String(entry.fileName))) entries.push(entry);
      zip.readEntry();
    });
    zip.on("end", resolve).on("error", reject).readEntry();
  });
  const entry = modelEntry(entries);
  if (entry.isEncrypted()) throw new FileError("UNSUPPORTED_FORMAT", "The archive is protected by a password. Unpack it first.");
  if (![0, 8].includes(entry.compressionMethod)) {
    throw new FileError("UNSUPPORTED_FORMAT", `The archive uses compression method ${entry.compressionMethod}; only Deflate is read. Unpack it first.`);
  }
  const raw = await new Promise<Readable>((resolve, reject) => {
    const options = { decodeFileData: false } as unknown as yauzl.ZipFileOptions;
    zip.openReadStream(entry, options, (error, stream) => (error ? reject(error) : resolve(stream)));
  });
  let checksum = 0;
  for await (const chunk of entry.compressionMethod ? through(raw, createInflateRaw(ZLIB_OPTIONS)) : (raw as Chunks)) {
    checksum = crc32(chunk, checksum);
    yield chunk;
  }
  if (checksum !== entry.crc32) throw new Error("its checksum does not match.");
}

function modelEntry(entries: yauzl.Entry[]): yauzl.Entry {
  const named = (pattern: RegExp) => entries.filter((entry) => pattern.test(String(entry.fileName)));
  const models = [named(/\.ifc$/i), named(/\.(ifcxml|stp|step|spf)$/i)].find((found) => found.length) ?? (entries.length === 1 ? entries : []);
  if (models.length > 1) {
    const names = models.slice(0, 5).map((entry) => String(entry.fileName)).join(", ");
    throw new FileError("AMBIGUOUS_ARCHIVE", `The archive holds ${models.length} models (${names}). Import each on its own.`);
  }
  if (!models[0]) throw new FileError("NOT_IFC", "The archive holds no .ifc file.");
  return models[0];
}

/** Drops a byte-order mark, and turns UTF-16 into UTF-8. */
async function* asciiCompatible(chunks: Chunks): AsyncGenerator<Buffer> {
  let decoder: InstanceType<typeof TextDecoder> | null | undefined;
  let head: Buffer = Buffer.alloc(0);
  for await (let chunk of chunks) {
    if (decoder === undefined) {
      head = head.length ? Buffer.concat([head, chunk]) : chunk;
      if (head.length < 4) continue;
      const [a, b, c, d] = head;
      const littleEndian = (a === 0xff && b === 0xfe) || (a && c && !b && !d);
      const bigEndian = (a === 0xfe && b === 0xff) || (b && d && !a && !c);
      decoder = littleEndian || bigEndian ? new TextDecoder(littleEndian ? "utf-16le" : "utf-16be") : null;
      chunk = a === 0xef && b === 0xbb && c === 0xbf ? head.subarray(3) : head;
    }
    yield decoder ? Buffer.from(decoder.decode(chunk, { stream: true })) : chunk;
  }
  if (decoder === undefined) yield head;
}
