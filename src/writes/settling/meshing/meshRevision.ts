import { randomUUID } from "node:crypto";
import type { Limits, Progress } from "../../../base/index.js";
import { bodyPackName, type GeometryBlobs, geometryBlobName, type Reader } from "../../../building/index.js";
import type { ShapeFacts } from "../../../model/index.js";
import type { Database, NamedBytes, Project, Revision, StoredGeometry } from "../../../store/index.js";
import { fileBlockName, writeBlocks } from "../../../store/index.js";
import { spool } from "../../threads/index.js";
import { extentOf, geometryColumnsOf } from "./geometryColumns.js";
import { Mesher, type MeshFailure } from "./Mesher.js";
import type { MeshBatch } from "./protocol.js";
import { shapeJobsOf } from "./shapeJobs.js";

const mesher = new Mesher();

function describeFailure(why: MeshFailure, { geometryMemoryMb, geometrySeconds }: Limits): string {
  const again = "Raise that, and it is tried again at the next start.";
  return {
    memory: `Meshing the file takes more than ${geometryMemoryMb} MB (PLENUM_MAX_GEOMETRY_MEMORY_MB). ${again}`,
    time: `Meshing the file takes more than ${geometrySeconds} s (PLENUM_MAX_GEOMETRY_SECONDS). ${again}`,
    engine: "The geometry engine could not open the file.",
  }[why];
}

/** Meshes a revision's stored source, and writes the blocks that the result names. */
export async function meshRevision(
  database: Database,
  reader: Reader,
  project: Project,
  revision: Revision,
  progress: Progress,
): Promise<StoredGeometry> {
  const { limits } = reader;
  const run = randomUUID();
  const [jobs, { lengthFactor: metres }] = await Promise.all([
    shapeJobsOf(reader, project, revision),
    reader.fileData(revision, "handover"),
  ]);
  const facts: ShapeFacts[] = [];
  const packs: StoredGeometry["packs"] = { rooms: 0, services: 0, fabric: 0 };
  // Packs are stored while the next ones are made.
  let storing = Promise.resolve();
  function deliver(batch: MeshBatch): void {
    for (const each of batch.facts) facts.push(each);
    const named = batch.packs.map(([group, bytes]): [string, Uint8Array] => [
      fileBlockName(revision, bodyPackName(run, group, packs[group]++)),
      bytes,
    ]);
    storing = storing.then(() => writeBlocks(database, named));
    storing.catch(() => {});
  }
  const { file, sourceBytes } = await spool(reader.reads.source(revision));
  const order = { sourceFd: file.fd, sourceBytes, version: revision.version, metres, limits, jobs };
  const failure = await mesher.mesh(order, deliver, progress).finally(() => file.close());
  await storing;

  const { geometryMemoryMb, geometrySeconds } = limits;
  const failedBodies = facts.filter(({ fault }) => fault).length;
  const extent = extentOf(facts);
  const geometry: StoredGeometry = failure
    ? {
        state: "FAILED",
        run,
        packs: { rooms: 0, services: 0, fabric: 0 },
        failedBodies: 0,
        failure: { message: describeFailure(failure, limits), geometryMemoryMb, geometrySeconds },
      }
    : { state: failedBodies ? "PARTIAL" : extent ? "READY" : "NONE", run, packs, failedBodies, extent };
  function* blocksOf(blobs: GeometryBlobs): Generator<NamedBytes> {
    for (const [name, value] of Object.entries(blobs))
      yield [fileBlockName(revision, geometryBlobName(run, name)), JSON.stringify(value)];
  }
  if (!failure) await writeBlocks(database, blocksOf(await geometryColumnsOf(reader, revision, facts)));
  return geometry;
}
