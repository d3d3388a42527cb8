import type { Limits } from "../../../base/index.js";
import type { BodyGroup, ShapeFacts } from "../../../model/index.js";
import type { ShapeJob } from "../../../read/index.js";
import type { SchemaVersion } from "../../../standard/index.js";
import type { PackedError } from "../../threads/index.js";

/** Storeys and rooms come first among the jobs, since they tell where walls are cut. */
export interface MeshTask {
  /** The file as it was uploaded, and an empty one to work in. */
  sourceFd: number;
  scratchFd: number;
  version: SchemaVersion;
  /** In the file's unit of length. */
  metres: number;
  limits: Limits;
  jobs: ShapeJob[];
  /** The jobs before this one were delivered by an earlier thread. */
  from: number;
  /** By job: what went wrong each time that it was tried. */
  mishaps: Map<number, string[]>;
  /** The thread keeps the job that it is at here, or NO_JOB. */
  cursor: Int32Array;
}

export const NO_JOB = -1;

export interface MeshBatch {
  facts: ShapeFacts[];
  packs: [BodyGroup, Uint8Array][];
  /** All jobs before this one are now delivered. */
  until: number;
}

export type MeshMessage =
  { batch: MeshBatch; isLast: boolean } | { failure: "memory" | "engine" } | { error: PackedError };

export const tooLargeBody = ({ geometryMemoryMb }: Limits): string =>
  `it takes more than ${geometryMemoryMb} MB (PLENUM_MAX_GEOMETRY_MEMORY_MB)`;
