import { promisify } from "node:util";
import { gunzip, gzip } from "node:zlib";
import { batchesOf, type RevisionKey } from "../base/index.js";
import { chunksOf, type Source } from "../read/index.js";
import type { Database } from "./Database.js";
import type { Blobs, Revision } from "./records.js";

const PART_BYTES = 2 ** 20;
const SOURCE_PIECE_BYTES = 4 * 2 ** 20;

const pack = (bytes: Uint8Array) => promisify(gzip)(bytes, { level: 1, chunkSize: 2 ** 18 });
const unpack = (bytes: Buffer) => promisify(gunzip)(bytes, { chunkSize: 2 ** 18 });

/** Bytes travel and are stored as base64: the driver copies a text in one piece, but packs an array byte by byte. */
export const toStored = (bytes: Buffer): string => bytes.toString("base64");
export const fromStored = (text: string): Buffer => Buffer.from(text, "base64");

export async function writeBlobBytes(
  database: Database,
  revision: RevisionKey,
  blobs: AsyncIterable<[string, Uint8Array]> | Iterable<[string, Uint8Array]>,
): Promise<void> {
  let rows: object[] = [];
  let size = 0;
  for await (const [name, plain] of blobs) {
    const bytes = await pack(plain);
    for (let part = 0; part * PART_BYTES < bytes.length; part++) {
      const piece = bytes.subarray(part * PART_BYTES, (part + 1) * PART_BYTES);
      rows.push({ name, part, bytes: toStored(piece) });
      size += piece.length + 500;
      if (size < PART_BYTES) continue;
      await database.write("blobs/write", { revision, rows });
      [rows, size] = [[], 0];
    }
  }
  if (rows.length) await database.write("blobs/write", { revision, rows });
}

export type BlobMakers = { [Name in keyof Blobs]: () => Blobs[Name] };

/** Each is made only when its turn comes, so that one at a time is in memory. */
export function writeBlobs(database: Database, revision: RevisionKey, makers: BlobMakers): Promise<void> {
  function* texts(): Generator<[string, Buffer]> {
    for (const [name, make] of Object.entries<() => unknown>({ ...makers }))
      yield [name, Buffer.from(JSON.stringify(make()))];
  }
  return writeBlobBytes(database, revision, texts());
}

export function writeSource(database: Database, revision: RevisionKey, source: Source): Promise<void> {
  async function* pieces(): AsyncGenerator<[string, Buffer]> {
    let piece = 0;
    for await (const bytes of chunksOf(source, SOURCE_PIECE_BYTES)) yield [`source ${piece++}`, bytes];
  }
  return writeBlobBytes(database, revision, pieces());
}

export interface BlobName {
  revision: RevisionKey;
  name: string;
}

export async function readBlobBytes(database: Database, names: readonly BlobName[]): Promise<Buffer[]> {
  const blobs: Buffer[] = [];
  for (const wanted of batchesOf(names, 1000)) {
    const parts: Buffer[][] = wanted.map(() => []);
    for (const { position, bytes } of await database.read<{ position: number; bytes: string }>("blobs/read", {
      wanted,
    })) {
      parts[position]?.push(fromStored(bytes));
    }
    const missing = wanted[parts.findIndex((found) => !found.length)];
    if (missing)
      throw new Error(
        `The revision with the key ${missing.revision} has no "${missing.name}"; it was probably deleted.`,
      );
    blobs.push(...(await Promise.all(parts.map((found) => unpack(Buffer.concat(found))))));
  }
  return blobs;
}

export async function readBlobs<Name extends keyof Blobs>(
  database: Database,
  revision: RevisionKey,
  ...names: Name[]
): Promise<Pick<Blobs, Name>> {
  const blobs = await readBlobBytes(
    database,
    names.map((name) => ({ revision, name })),
  );
  return Object.fromEntries(names.map((name, i) => [name, JSON.parse(String(blobs[i]))])) as Pick<Blobs, Name>;
}

/** The bytes as they were uploaded. */
export async function* readSource(database: Database, { key, sourceBytes }: Revision): AsyncGenerator<Buffer> {
  for (let piece = 0; piece * SOURCE_PIECE_BYTES < sourceBytes; piece++) {
    yield* await readBlobBytes(database, [{ revision: key, name: `source ${piece}` }]);
  }
}
