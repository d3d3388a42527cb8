// Reads a store of format 4, to which the earlier ones are raised first. Its blobs are gzip, and go by position in order of id.

import { promisify } from "node:util";
import { gunzip } from "node:zlib";
import type { EntityKey } from "../../base/index.js";
import type { ElementRooms, FoundLinks, GeometryBlobs, Store } from "../../building/index.js";
import {
  bodyPackName,
  geometryBlobName,
  keysByIdIn,
  mapFoundLinks,
  NO_FOUND_LINKS,
  readerOfFiles,
} from "../../building/index.js";
import { type BodyGroup, type FactBasis, packBodies, unpackBodies } from "../../model/index.js";
import type { NamedBytes, Revision, StoredGeometry } from "../../store/index.js";
import { fileBlockName, fromStored, writeBlocks } from "../../store/index.js";
import type { Inferred } from "../commits/index.js";
import type { FormerLists, FormerRevisionRow, FormerStore } from "./formerFormat.js";

interface RevisionNode extends FormerRevisionRow {
  key: number;
  /** StoredGeometry as JSON. */
  geometry?: string;
}

interface Lists extends FormerLists<RevisionNode> {
  projects: { id: string; editVersion?: number; settlementId?: string; settlement?: string }[];
}

/** Its rows name entities by their index among `ids`. */
interface Settlement {
  ids: string[];
  rooms: [element: number, room: number | null, basis: FactBasis | null, spaces: number[]][];
  links?: FoundLinks;
}

const SOURCE_PIECE_BYTES = 4 * 2 ** 20;
const BATCHES_AT_ONCE = 1000;
const SHAPE_COLUMNS = ["boxes", "origins", "areas", "floors", "footprints", "probes"] as const;

const unpacked = (parts: { bytes: string }[]) =>
  promisify(gunzip)(Buffer.concat(parts.map(({ bytes }) => fromStored(bytes))));

export async function formerStoreIn(store: Store): Promise<FormerStore<RevisionNode>> {
  const { database } = store;
  const blob = async ({ key }: RevisionNode, name: string) =>
    unpacked(await database.read("upgrade/blob", { key, name }));
  const json = async (revision: RevisionNode, name: string) => JSON.parse(String(await blob(revision, name)));
  const { projects, ...lists } = (await database.write<Lists>("upgrade/lists"))[0] as Lists;
  for (const revision of lists.revisions) revision.renames = await json(revision, "renames");

  async function* geometryBlocks(
    old: RevisionNode,
    revision: Revision,
    { run, packs }: StoredGeometry,
  ): AsyncGenerator<NamedBytes> {
    const order = await readerOfFiles(store).idOrderOf({ ...revision, key: revision.fileKey });
    const ordinals = ((await json(old, "id")) as string[]).map((id) => order.ordinalOf(id));
    const read = (name: keyof GeometryBlobs) => json(old, geometryBlobName(run, name));
    const block = (name: string, value: unknown): NamedBytes => [
      fileBlockName(revision, geometryBlobName(run, name)),
      JSON.stringify(value),
    ];
    for (const name of SHAPE_COLUMNS) {
      const cells = new Array<unknown>(revision.size).fill(null);
      for (const [position, cell] of ((await read(name)) as unknown[]).entries())
        cells[ordinals[position] as number] = cell;
      yield block(name, cells);
    }
    const [cuts, findings]: [GeometryBlobs["cuts"], GeometryBlobs["findings"]] = [
      await read("cuts"),
      await read("findings"),
    ];
    yield block(
      "cuts",
      cuts.map((cut) => ({ ...cut, storey: ordinals[cut.storey], ordinal: ordinals[cut.ordinal] })),
    );
    yield block(
      "findings",
      findings.map((finding) => ({ ...finding, entity: ordinals[finding.entity ?? -1] })),
    );
    for (const [group, count] of Object.entries(packs)) {
      for (let index = 0; index < count; index++) {
        const name = bodyPackName(run, group as BodyGroup, index);
        const bodies = [...unpackBodies(await blob(old, name))].map(
          ([position, body]) => [ordinals[position] as number, body] as const,
        );
        yield [fileBlockName(revision, name), packBodies(new Map(bodies))];
      }
    }
  }

  return {
    ...lists,
    async *sourceOf(revision) {
      for (let piece = 0; piece * SOURCE_PIECE_BYTES < revision.sourceBytes; piece++)
        yield await blob(revision, `source ${piece}`);
    },
    async *editBatches() {
      for (const { id: project, editVersion = 0 } of projects) {
        for (let after = 0; after < editVersion; after += BATCHES_AT_ONCE) {
          const rows = await database.read<{ bytes: string }>("upgrade/edits", {
            project,
            after,
            last: after + BATCHES_AT_ONCE,
          });
          for (const row of rows) yield { project, batch: JSON.parse(String(await unpacked([row]))) };
        }
      }
    },
    async carryGeometry(old, revision) {
      const geometry: StoredGeometry | undefined = old.geometry && JSON.parse(old.geometry);
      if (geometry && !geometry.failure) await writeBlocks(database, geometryBlocks(old, revision, geometry));
      return geometry;
    },
    async inferredOf({ reader, project }) {
      const { settlementId: id, settlement: alignment } = projects.find((each) => each.id === project.id) ?? {};
      const rows = id ? await database.read<{ bytes: string }>("upgrade/settlement", { id }) : [];
      if (!rows.length || !alignment) return undefined;
      const settlement: Settlement = JSON.parse(String(await unpacked(rows.slice(0, 1))));
      return {
        ...foundIn(settlement, settlement.ids.map(await keysByIdIn(reader, project.revisions))),
        alignment: JSON.parse(alignment),
      };
    },
  };
}

function foundIn(settlement: Settlement, keys: (EntityKey | undefined)[]): Omit<Inferred, "alignment"> {
  const rooms = new Map<EntityKey, ElementRooms>();
  for (const [element, room, basis, spaces] of settlement.rooms) {
    const [key, location] = [keys[element], keys[room ?? -1]];
    if (key)
      rooms.set(key, {
        room: location && basis ? { location, basis } : undefined,
        spaces: spaces.flatMap((index) => keys[index] ?? []),
      });
  }
  return { rooms, links: mapFoundLinks(settlement.links ?? NO_FOUND_LINKS, (index) => keys[index]) };
}
