// The thread that meshes.

import { parentPort } from "node:worker_threads";
import type { ShapeFacts } from "../../../model/index.js";
import type { Shape, ShapeEntry, ShapeJob } from "../../../read/index.js";
import { Engine, Floors, fileSource, shapeOf, writeShapeFile } from "../../../read/index.js";
import { packError } from "../../threads/index.js";
import { Batcher } from "./Batcher.js";
import { capEngineMemory } from "./memoryCap.js";
import { type MeshMessage, type MeshTask, NO_JOB, tooLargeBody } from "./protocol.js";

const post = (message: MeshMessage) => parentPort?.postMessage(message);

class OpeningFailure extends Error {}

async function mesh({
  sourceFd,
  scratchFd,
  version,
  metres,
  limits,
  jobs,
  from,
  mishaps,
  cursor,
}: MeshTask): Promise<void> {
  const memoryBytes = limits.geometryMemoryMb * 2 ** 20;
  const cap = capEngineMemory(memoryBytes);
  const entries = await writeShapeFile(fileSource(sourceFd), scratchFd, { version, limits }, jobs);
  const open = () =>
    Engine.open(scratchFd, metres, memoryBytes).catch(() => {
      throw new OpeningFailure(cap.wasReached ? "memory" : "engine");
    });
  let engine = await open();
  let floors: Floors | undefined;

  /** A body with openings gets a second try without them. */
  async function shapeAt(index: number): Promise<Shape> {
    const [job, entry] = [jobs[index] as ShapeJob, entries[index] as ShapeEntry];
    const failures = [...(mishaps.get(index) ?? [])];
    while (failures.length < (entry.openedBody === undefined ? 1 : 2)) {
      try {
        Atomics.store(cursor, 0, index);
        return shapeOf(engine, job, entry, floors, failures.length > 0);
      } catch {
        failures.push(cap.wasReached ? tooLargeBody(limits) : "the engine failed on it");
      } finally {
        Atomics.store(cursor, 0, NO_JOB);
      }
      cap.wasReached = false;
      engine = await open();
    }
    return { facts: { ordinal: job.ordinal, fault: failures.at(-1) } };
  }

  const batcher = new Batcher();
  const places: [ShapeJob, ShapeFacts][] = [];
  for (const [index, job] of jobs.entries()) {
    const isPlace = job.role === "storey" || job.role === "room";
    if (!isPlace) floors ??= new Floors(places);
    if (index < from && !isPlace) continue;
    const shape = await shapeAt(index);
    if (isPlace) places.push([job, shape.facts]);
    if (index >= from) batcher.add(shape, job.role);
    if (batcher.isFull) post({ batch: batcher.take(index + 1), isLast: false });
  }
  for (const facts of (floors ?? new Floors(places)).facts) batcher.add({ facts }, "storey");
  post({ batch: batcher.take(jobs.length), isLast: true });
}

parentPort?.on("message", (task: MeshTask) =>
  mesh(task).catch((error) => {
    if (error instanceof OpeningFailure) post({ failure: error.message === "memory" ? "memory" : "engine" });
    // An array too large to make is the end of memory too.
    else if (error instanceof RangeError) post({ failure: "memory" });
    else post({ error: packError(error) });
  }),
);
