import { Worker } from "node:worker_threads";
import { append, type Limits, type Progress } from "../../../base/index.js";
import { scratchFile, unpackError } from "../../threads/index.js";
import { type MeshBatch, type MeshMessage, type MeshTask, NO_JOB, tooLargeBody } from "./protocol.js";

const WATCH_EVERY_MS = 100;
/** After a larger file the thread is replaced, which hands its memory back at once. */
const LARGE_FILE_BYTES = 256 * 2 ** 20;
/** The engine's first memory and its code need this much of a thread's heap, whatever the file. */
const MIN_HEAP_MB = 128;

export type MeshOrder = Omit<MeshTask, "scratchFd" | "from" | "mishaps" | "cursor"> & { sourceBytes: number };

/** Why a file was not meshed to its end. */
export type MeshFailure = "memory" | "time" | "engine";

type Ending =
  | { is: "done" }
  | { is: "failed"; why: MeshFailure }
  | { is: "stuck"; job: number; why: string }
  | { is: "error"; error: unknown };

/** Watches the meshing thread. Where a body hangs or exhausts it, a new thread goes on without that body. */
export class Mesher {
  private worker: Worker | undefined;

  /** Batches come in order, each once. */
  async mesh(
    order: MeshOrder,
    deliver: (batch: MeshBatch) => void,
    progress: Progress,
  ): Promise<MeshFailure | undefined> {
    const deadline = Date.now() + order.limits.geometrySeconds * 1000;
    const mishaps = new Map<number, string[]>();
    let from = 0;
    const take = (batch: MeshBatch) => {
      from = batch.until;
      deliver(batch);
    };
    for (;;) {
      const scratch = await scratchFile();
      try {
        const cursor = new Int32Array(new SharedArrayBuffer(4)).fill(NO_JOB);
        const resumed = { ...order, scratchFd: scratch.fd, from, mishaps, cursor };
        const ending = await this.watch(resumed, deadline, take, progress);
        if (ending.is !== "done" || order.sourceBytes > LARGE_FILE_BYTES) await this.stop();
        if (ending.is === "error") throw ending.error;
        if (ending.is !== "stuck") return ending.is === "failed" ? ending.why : undefined;
        append(mishaps, ending.job, ending.why);
      } finally {
        await scratch.close();
      }
    }
  }

  private async stop(): Promise<void> {
    const { worker } = this;
    this.worker = undefined;
    await worker?.terminate();
  }

  private start({ geometryMemoryMb }: Limits): Worker {
    // The engine prints to the terminal when it aborts.
    this.worker ??= new Worker(new URL("worker.js", import.meta.url), {
      resourceLimits: { maxOldGenerationSizeMb: Math.max(geometryMemoryMb, MIN_HEAP_MB), maxYoungGenerationSizeMb: 64 },
      stdout: true,
      stderr: true,
    }).on("error", () => {});
    for (const stream of [this.worker.stdout, this.worker.stderr]) stream.resume();
    return this.worker;
  }

  private watch(
    task: MeshTask,
    deadline: number,
    take: (batch: MeshBatch) => void,
    progress: Progress,
  ): Promise<Ending> {
    const { limits, cursor, jobs } = task;
    const worker = this.start(limits);
    let release = () => {};
    return new Promise<Ending>((end) => {
      let watched = { job: NO_JOB, since: 0 };
      const timer = setInterval(() => {
        const job = Atomics.load(cursor, 0);
        if (job !== watched.job) watched = { job, since: Date.now() };
        if (Date.now() > deadline) end({ is: "failed", why: "time" });
        if (job === NO_JOB) return;
        progress(job / jobs.length);
        if (Date.now() - watched.since > limits.bodySeconds * 1000)
          end({ is: "stuck", job, why: `it takes more than ${limits.bodySeconds} s (PLENUM_MAX_BODY_SECONDS)` });
      }, WATCH_EVERY_MS);
      const onMessage = (message: MeshMessage) => {
        if ("failure" in message) return end({ is: "failed", why: message.failure });
        if ("error" in message) return end({ is: "error", error: unpackError(message.error) });
        take(message.batch);
        if (message.isLast) end({ is: "done" });
      };
      const onError = (error: NodeJS.ErrnoException) => {
        const job = Atomics.load(cursor, 0);
        const isMemory = error.code === "ERR_WORKER_OUT_OF_MEMORY";
        if (job !== NO_JOB) end({ is: "stuck", job, why: isMemory ? tooLargeBody(limits) : "the engine failed on it" });
        else end(isMemory ? { is: "failed", why: "memory" } : { is: "error", error });
      };
      worker.on("message", onMessage).on("error", onError).postMessage(task);
      release = () => {
        clearInterval(timer);
        worker.off("message", onMessage).off("error", onError);
      };
    }).finally(() => release());
  }
}
