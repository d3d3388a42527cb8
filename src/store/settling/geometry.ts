import type { Limits, RevisionKey } from "../../base/index.js";
import type { BodyGroup, Box, Finding, Outline, ShapeFacts } from "../../model/index.js";
import { writeBlobBytes } from "../blobs.js";
import type { Database } from "../Database.js";
import { type Lease, renewLease } from "./leases.js";

/** What meshing a revision came to. */
export interface StoredGeometry {
  state: "READY" | "PARTIAL" | "NONE" | "FAILED";
  /** In the names of its blobs, which keeps them apart from those of a run that was cut short. */
  run: string;
  /** How many packs of bodies each group has. */
  packs: Record<BodyGroup, number>;
  failedBodies: number;
  /** Around most of its bodies. */
  extent?: Box;
  /** With the limits that it failed under. */
  failure?: { message: string } & Pick<Limits, "geometryMemoryMb" | "geometrySeconds">;
}

type ByOrdinal<Name extends keyof ShapeFacts> = (NonNullable<ShapeFacts[Name]> | null)[];

/** Stored unless meshing FAILED. */
export interface GeometryBlobs {
  boxes: ByOrdinal<"box">;
  origins: ByOrdinal<"origin">;
  areas: ByOrdinal<"area">;
  floors: ByOrdinal<"floor">;
  footprints: ByOrdinal<"footprint">;
  probes: ByOrdinal<"probes">;
  cuts: { storey: number; ordinal: number; outline: Outline }[];
  findings: Finding<number>[];
}

export const geometryBlobName = (run: string, name: string): string => `geometry ${run} ${name}`;
export const packName = (run: string, group: BodyGroup, index: number): string =>
  geometryBlobName(run, `${group} ${index}`);

/** The packs must have been written. Whatever else earlier runs left goes. */
export async function publishGeometry(
  database: Database,
  lease: Lease,
  revision: RevisionKey,
  geometry: StoredGeometry,
  blobs: GeometryBlobs | undefined,
): Promise<void> {
  function* texts(): Generator<[string, Buffer]> {
    for (const [name, value] of Object.entries(blobs ?? {}))
      yield [geometryBlobName(geometry.run, name), Buffer.from(JSON.stringify(value))];
  }
  await writeBlobBytes(database, revision, texts());
  await database.transaction(async (run) => {
    await renewLease(run, lease);
    await run("store/change");
    const kept = blobs ? geometryBlobName(geometry.run, "") : null;
    await run("settling/publish-geometry", { revision, geometry: JSON.stringify(geometry), kept });
  });
}
