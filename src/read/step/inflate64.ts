import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { ReadableStream, type TransformStream } from "node:stream/web";
import { once } from "../../base/index.js";
import { bufferSource, chunksOf } from "./source.js";

/** The package comes with no types. */
interface ZlibStreams {
  setWasmExports(exports: object): void;
  DecompressionStreamZlib: new (format: "deflate64-raw") => TransformStream<Uint8Array, Uint8Array>;
}

declare const WebAssembly: { instantiate(bytes: Uint8Array): Promise<{ instance: { exports: object } }> };

/** A piece is unpacked whole, to as much as 20,000 times its size. */
const PIECE_BYTES = 4096;

const library = once(async (name: string) => {
  const streams: ZlibStreams = await import(`${name}/zlib-streams.js`);
  const bytes = await readFile(createRequire(import.meta.url).resolve(`${name}/zlib-streams.wasm`));
  streams.setWasmExports((await WebAssembly.instantiate(bytes)).instance.exports);
  return streams;
});

async function* inPieces(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  for await (const chunk of chunks) yield* chunksOf(bufferSource(chunk), PIECE_BYTES);
}

/** Windows packs large files with Deflate64, which Node's zlib does not read. */
export async function* inflate64(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const { DecompressionStreamZlib } = await library("zlib-streams");
  const unpacked = ReadableStream.from(inPieces(chunks)).pipeThrough(new DecompressionStreamZlib("deflate64-raw"));
  for await (const { buffer, byteOffset, length } of unpacked) yield Buffer.from(buffer, byteOffset, length);
}
