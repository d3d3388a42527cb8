import { Worker } from "node:worker_threads";
import { FileError, type Progress } from "../../base/index.js";
import type { Database } from "../../store/index.js";
import { type PackedError, type TaskMessage, type ThreadMessage, unpackError } from "./messages.js";

/** A thread runs compiled code, whether this module was loaded from dist or from src. */
const COMPILED = new URL("../../../dist/writes/", import.meta.url);
/** A batch may wait behind others on a busy database, and losing it loses the task. */
const MIN_BATCH_TIMEOUT_MS = 60_000;

const STOPPED: PackedError = {
  is: "database",
  code: "DATABASE_UNAVAILABLE",
  message: "Plenum stopped before the work was done. The model is as it was.",
};

/** Runs one task at a time on a thread with a heap of its own, so that no file can exhaust the server's. */
export class TaskThread<Task, Result> {
  private worker: Worker | undefined;

  /** `script` is a path below `writes` that calls `serveTasks`. */
  constructor(
    private readonly script: string,
    private readonly database: Database,
    private readonly memoryMb: number,
  ) {}

  /** `run` does this itself. Called ahead, it lets the thread load its code meanwhile. */
  start(): Worker {
    if (this.worker) return this.worker;
    const { connection } = this.database;
    const worker = new Worker(new URL(this.script, COMPILED), {
      workerData: { ...connection, timeoutMs: Math.max(connection.timeoutMs, MIN_BATCH_TIMEOUT_MS) },
      resourceLimits: { maxOldGenerationSizeMb: this.memoryMb, maxYoungGenerationSizeMb: 96 },
      execArgv: [],
    });
    // An error is followed by the exit, and the task that is running reports it.
    worker
      .on("error", () => {})
      .on("exit", () => {
        if (this.worker === worker) this.worker = undefined;
      });
    this.worker = worker;
    return worker;
  }

  /** Hands its memory back at once. The next task starts a new one. */
  async stop(): Promise<void> {
    const { worker } = this;
    this.worker = undefined;
    await worker?.terminate();
  }

  async run(task: Task, progress: Progress = () => {}): Promise<Result> {
    const worker = this.start();
    const bookmarks = this.database.bookmarks();
    let release = () => {};
    const last = await new Promise<Exclude<ThreadMessage<Result>, { progress: number }>>((resolve) => {
      const onMessage = (message: ThreadMessage<Result>) =>
        "progress" in message ? progress(message.progress) : resolve(message);
      const onError = (error: unknown) => resolve({ failure: { is: "other", error } });
      const onExit = () => resolve({ failure: STOPPED });
      worker.on("message", onMessage).on("error", onError).on("exit", onExit);
      release = () => worker.off("message", onMessage).off("error", onError).off("exit", onExit);
      bookmarks.then((known) => worker.postMessage({ task, bookmarks: known } satisfies TaskMessage<Task>), onError);
    }).finally(() => release());
    if ("result" in last) {
      await this.database.follow(last.bookmarks);
      return last.result;
    }
    if (last.failure.is === "other") await this.stop();
    const error = unpackError(last.failure);
    if ((error as NodeJS.ErrnoException | undefined)?.code !== "ERR_WORKER_OUT_OF_MEMORY") throw error;
    throw new FileError(
      "LIMIT_EXCEEDED",
      `Reading the file takes more than ${this.memoryMb} MB of memory (PLENUM_MAX_IMPORT_MEMORY_MB).`,
    );
  }
}
