import { setImmediate as nextTurn } from "node:timers/promises";
import { batchesOf, type EntityKey, entityKeyOf, InputError, unique } from "../../base/index.js";
import { bodiesIn, isShown, lastingIdsIn, type Reader, viewOf } from "../../building/index.js";
import { BODY_GROUPS, type Body, centreOf, type Point, roundedTo } from "../../model/index.js";
import { select, selectionOf } from "../../search/index.js";
import type { Entity, Revision } from "../../store/index.js";
import { bytesOfMesh, GltfDocument, paddedToWords } from "./GltfDocument.js";

const [MAGIC, VERSION, JSON_CHUNK, BINARY_CHUNK] = [0x46546c67, 2, 0x4e4f534a, 0x004e4942];
const [HEADER_BYTES, CHUNK_HEADER_BYTES] = [12, 8];
const MAX_BYTES = 2 ** 32 - 1;

function words(...values: number[]): Buffer {
  const bytes = Buffer.alloc(4 * values.length);
  for (const [index, value] of values.entries()) bytes.writeUInt32LE(value, 4 * index);
  return bytes;
}

export interface GltfChoice {
  selector?: string;
  storey?: Entity;
}

/** Elements by default. A selector may choose spaces too. */
async function chosenKeys(
  reader: Reader,
  revision: Revision,
  { selector, storey }: GltfChoice,
): Promise<Set<EntityKey>> {
  const location = storey && { ids: [reader.lastingIdOf(storey)] };
  return new Set(
    await select(reader, selectionOf(reader, { selector, location }), { kind: selector ? undefined : "Element" }, [
      revision,
    ]),
  );
}

/** The JSON must come first and know every length, so the bodies are read twice rather than held. */
export async function glbOf(
  reader: Reader,
  revision: Revision,
  choice: GltfChoice,
): Promise<{ length: number; bytes: AsyncIterable<Buffer> }> {
  const [chosen, idOf] = await Promise.all([chosenKeys(reader, revision, choice), lastingIdsIn(reader, [revision])]);
  async function* packs(): AsyncGenerator<[EntityKey, Body][]> {
    for await (const bodies of bodiesIn(reader, revision, BODY_GROUPS))
      yield [...bodies]
        .map(([ordinal, body]): [EntityKey, Body] => [entityKeyOf(revision.key, ordinal), body])
        .filter(([key]) => chosen.has(key));
  }
  const { extent } = revision.geometry ?? {};
  const document = new GltfDocument(
    extent ? (centreOf(extent).map((value) => roundedTo(value, 1)) as Point) : [0, 0, 0],
    viewOf(reader, revision).axesOf(revision),
  );
  const suffix = isShown(revision) ? "" : `@${revision.number}`;
  for await (const pack of packs()) {
    for (const batch of batchesOf(pack, 1000)) {
      for (const [key, body] of batch) document.add(idOf(key) + suffix, body);
      await nextTurn();
    }
  }
  const text = Buffer.from(JSON.stringify(document));
  const json = Buffer.concat([text, Buffer.alloc(paddedToWords(text.length) - text.length, " ")]);
  const { byteLength } = document;
  const length = HEADER_BYTES + CHUNK_HEADER_BYTES + json.length + (byteLength && CHUNK_HEADER_BYTES + byteLength);
  if (length > MAX_BYTES)
    throw new InputError("A glTF file holds at most 4 GB. Choose less with `storey` or `selector`.", "LIMIT_EXCEEDED");

  async function* bytes(): AsyncGenerator<Buffer> {
    yield Buffer.concat([words(MAGIC, VERSION, length, json.length, JSON_CHUNK), json]);
    if (!byteLength) return;
    yield words(byteLength, BINARY_CHUNK);
    for await (const pack of packs()) {
      const meshes = unique(pack.flatMap(([, body]) => body.map(({ mesh }) => mesh)));
      if (meshes.length) yield Buffer.concat(meshes.map(bytesOfMesh));
    }
  }
  return { length, bytes: bytes() };
}
