import { createGunzip } from "node:zlib";
import { FileError, type FileLimits } from "../../base/index.js";
import { chunksOf, type Source } from "./source.js";
import { through, ZLIB_OPTIONS, zipItems } from "./zipItems.js";

/** The text of a plain, zipped or gzipped file, as bytes in an ASCII-compatible encoding. */
export async function* unpack(source: Source, limits: FileLimits): AsyncGenerator<Buffer> {
  const magic = (await source.read(0, Math.min(4, source.size))).toString("latin1");
  const packed = /^PK[^ -~]/.test(magic) || magic.startsWith("\x1f\x8b");
  let total = 0;
  try {
    const chunks = !packed
      ? chunksOf(source)
      : magic[0] === "P"
        ? unzip(source)
        : through(chunksOf(source), createGunzip(ZLIB_OPTIONS));
    for await (const chunk of asciiCompatible(chunks)) {
      total += chunk.length;
      if (total > limits.inflatedBytes) {
        throw new FileError(
          "LIMIT_EXCEEDED",
          `The model is larger than ${limits.inflatedBytes} bytes once unpacked (PLENUM_MAX_INFLATED_BYTES).`,
        );
      }
      yield chunk;
    }
  } catch (error) {
    if (error instanceof FileError || !packed) throw error;
    throw new FileError("TRUNCATED", `The archive is cut short or damaged: ${(error as Error).message}`);
  }
}

const MAX_ENTRIES = 20_000;

/** Archives hold other files beside the model, and macOS adds a shadow of each. */
async function* unzip(source: Source): AsyncGenerator<Buffer> {
  const files = (await zipItems(source, MAX_ENTRIES)).filter(({ name }) => !/(^|\/)(__MACOSX\/|\._)|\/$/.test(name));
  const named = (pattern: RegExp) => files.filter(({ name }) => pattern.test(name));
  const models =
    [named(/\.ifc$/i), named(/\.(ifcxml|stp|step|spf)$/i)].find((found) => found.length) ??
    (files.length === 1 ? files : []);
  if (models.length > 1) {
    const names = models
      .slice(0, 5)
      .map(({ name }) => name.slice(-100))
      .join(", ");
    throw new FileError(
      "AMBIGUOUS_ARCHIVE",
      `The archive holds ${models.length} models (${names}). Import each on its own.`,
    );
  }
  if (!models[0]) throw new FileError("NOT_IFC", "The archive holds no .ifc file.");
  yield* models[0].read();
}

/** Drops a byte-order mark, and turns UTF-16 into UTF-8. */
async function* asciiCompatible(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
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
