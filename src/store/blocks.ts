// A block is some bytes, mostly compressed, under a name that starts with its project. It is written once and never changed.

import { randomBytes } from "node:crypto";
import { promisify } from "node:util";
import { brotliCompress, brotliCompressSync, brotliDecompress, brotliDecompressSync, constants } from "node:zlib";
import { allReady, batchesOf, unique } from "../base/index.js";
import { chunksOf, type Source } from "../read/index.js";
import type { Database } from "./Database.js";
import type { Revision } from "./records.js";

const PART_BYTES = 2 ** 20;
const SOURCE_PIECE_BYTES = 4 * 2 ** 20;
/** Less than this is done sooner than a thread of the pool takes it up. */
const SMALL_BYTES = 2 ** 15;

/** A JSON object shorter than this is stored as it is, since unpacking would take longer than reading it. */
const PLAIN_LENGTH = 4096;
/** Base64 has no brace. */
const isPlain = (text: string) => text.length < PLAIN_LENGTH && text.startsWith("{");

/** Bytes travel and are stored as base64: the driver copies a text in one piece, but packs an array byte by byte. */
export const toStored = (bytes: Buffer): string => bytes.toString("base64");
export const fromStored = (text: string): Buffer => Buffer.from(text, "base64");

/** 72 random bits, with no sign that a name or a cursor uses. */
export const randomName = (): string => randomBytes(9).toString("base64url");

export type NamedBytes = [name: string, content: Uint8Array | string];

/** One node. A large block has several, and its first says how many. */
export interface BlockRow {
  name: string;
  bytes: string;
  length: number;
  parts?: number;
}

const partName = (name: string, part: number) => (part ? `${name}#${part}` : name);

/** Brotli's second level packs IFC nearly twice as fast as gzip's first, and smaller. */
function compress(plain: Uint8Array): Buffer | Promise<Buffer> {
  const isSmall = plain.length < SMALL_BYTES;
  const params = { [constants.BROTLI_PARAM_QUALITY]: 1, [constants.BROTLI_PARAM_LGWIN]: isSmall ? 16 : 22 };
  return isSmall
    ? brotliCompressSync(plain, { params })
    : promisify(brotliCompress)(plain, { params, chunkSize: 2 ** 20 });
}

const decompress = (bytes: Buffer) =>
  bytes.length < SMALL_BYTES / 8
    ? brotliDecompressSync(bytes)
    : promisify(brotliDecompress)(bytes, { chunkSize: 2 ** 18 });

export async function blockRowsOf([name, content]: NamedBytes): Promise<BlockRow[]> {
  if (typeof content === "string" && isPlain(content)) return [{ name, bytes: content, length: content.length }];
  const packed = await compress(typeof content === "string" ? Buffer.from(content) : content);
  const parts = Math.ceil(packed.length / PART_BYTES);
  return Array.from({ length: parts }, (_, part) => {
    const bytes = toStored(packed.subarray(part * PART_BYTES, (part + 1) * PART_BYTES));
    return { name: partName(name, part), bytes, length: bytes.length, ...(!part && parts > 1 && { parts }) };
  });
}

/** Gathers blocks into statements of a bounded size. The next is filled while Neo4j writes the last. */
export class BlockWriter {
  private rows: BlockRow[] = [];
  private bytes = 0;
  private sending: Promise<unknown> | undefined;

  constructor(private readonly database: Database) {}

  async add(block: NamedBytes): Promise<void> {
    for (const row of await blockRowsOf(block)) await this.addRow(row);
  }

  async addRow(row: BlockRow): Promise<void> {
    this.rows.push(row);
    this.bytes += row.length + 500;
    if (this.bytes >= PART_BYTES) await this.send();
  }

  async finish(): Promise<void> {
    if (this.rows.length) await this.send();
    await this.sending;
  }

  private async send(): Promise<void> {
    const blocks = this.rows;
    [this.rows, this.bytes] = [[], 0];
    await this.sending;
    this.sending = this.database.write("blocks/write", { blocks });
    // A failure is thrown by whichever call waits for it next.
    this.sending.catch(() => {});
    await new Promise(setImmediate);
  }
}

export async function writeBlocks(
  database: Database,
  blocks: AsyncIterable<NamedBytes> | Iterable<NamedBytes>,
): Promise<void> {
  const writer = new BlockWriter(database);
  for await (const block of blocks) await writer.add(block);
  await writer.finish();
}

export const readBlockRows = (database: Database, names: readonly string[]) =>
  database.read<Omit<BlockRow, "length">>("blocks/read", { names });

/** One for each name: the text of a block that is stored as it is, else its bytes. */
export async function readContents(database: Database, names: readonly string[]): Promise<(Buffer | string)[]> {
  const rows = new Map<string, Omit<BlockRow, "length">>();
  const partsOf = (name: string) =>
    Array.from({ length: rows.get(name)?.parts ?? 1 }, (_, part) => partName(name, part));

  async function fetch(wanted: string[], atOnce: number): Promise<void> {
    for (const batch of batchesOf(wanted, atOnce))
      for (const row of await readBlockRows(database, batch)) rows.set(row.name, row);
  }

  function storedAt(name: string): string {
    const row = rows.get(name);
    if (!row) throw new Error(`The block "${name}" is gone: it was pruned or erased while it was being read.`);
    return row.bytes;
  }

  const unpack = (name: string) => decompress(Buffer.concat(partsOf(name).map((part) => fromStored(storedAt(part)))));
  await fetch(unique(names), 1000);
  const furtherParts = [...rows.values()].flatMap(({ name, parts }) => (parts ? partsOf(name).slice(1) : []));
  await fetch(furtherParts, 16);
  return allReady(names.map((name) => (isPlain(storedAt(name)) ? storedAt(name) : unpack(name))));
}

export const readBlocks = async (database: Database, names: readonly string[]): Promise<Buffer[]> =>
  (await readContents(database, names)).map((content) =>
    typeof content === "string" ? Buffer.from(content) : content,
  );

/** The names of a project's blocks in order, each part by itself, with the length of its text. */
export async function* listBlocks(
  database: Database,
  project: string,
): AsyncGenerator<Pick<BlockRow, "name" | "length">> {
  // The digit 0 follows the slash.
  for (let after = `${project}/`; ; ) {
    const page = await database.read<BlockRow>("blocks/list", { after, before: `${project}0` });
    if (!page.length) return;
    yield* page;
    after = (page.at(-1) as BlockRow).name;
  }
}

/** What is kept of a file beside its entities has such a name, so that pruning finds it all by how it starts. */
export const fileBlockName = ({ prefix }: Pick<Revision, "prefix">, name: string): string => `${prefix} ${name}`;

export function writeSource(database: Database, prefix: string, source: Source, signal?: AbortSignal): Promise<void> {
  async function* pieces(): AsyncGenerator<NamedBytes> {
    let piece = 0;
    for await (const bytes of chunksOf(source, SOURCE_PIECE_BYTES)) {
      signal?.throwIfAborted();
      yield [fileBlockName({ prefix }, `source ${piece++}`), bytes];
    }
  }
  return writeBlocks(database, pieces());
}

/** The bytes as they were uploaded. */
export async function* readSource(database: Database, revision: Revision): AsyncGenerator<Buffer> {
  for (let piece = 0; piece * SOURCE_PIECE_BYTES < revision.sourceBytes; piece++)
    yield* await readBlocks(database, [fileBlockName(revision, `source ${piece}`)]);
}
