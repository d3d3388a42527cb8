import { Worker } from "node:worker_threads";
import { DatabaseError, FileError } from "../../base/index.js";
import type { Database } from "../../store/index.js";
import type { WorkerMessage } from "./worker.js";
import type { WriteTask, Written } from "./writeRevision.js";

/** A thread runs compiled code, whether this module was loaded from dist or from src. */
const SCRIPT = new URL("../../../dist/writes/imports/worker.js", import.meta.url);
/** A batch may wait behind others on a busy database, and losing it loses the import. */
const MIN_BATCH_TIMEOUT_MS = 60_000;
/** After this many entities the thread is replaced, which hands its memory back at once. */
const LARGE_MODEL = 50_000;

/** Runs one task at a time on a thread with a heap of its own, so that no file can exhaust the server's. */
export class ImportThread {
  private worker: Worker | undefined;

  constructor(
    private readonly database: Database,
    private readonly memoryMb: number,
  ) {}

  private start(): Worker {
    if (this.worker) return this.worker;
    const { connection } = this.database;
    const worker = new Worker(SCRIPT, {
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

  async stop(): Promise<void> {
    const { worker } = this;
    this.worker = undefined;
    await worker?.terminate();
  }

  async write(task: WriteTask, progress: (fraction: number) => void): Promise<Written> {
    const bookmarks = await this.database.bookmarks();
    const worker = this.start();
    let release = () => {};
    const last = await new Promise<WorkerMessage>((resolve) => {
      const onMessage = (message: WorkerMessage) =>
        "progress" in message ? progress(message.progress) : resolve(message);
      const onError = (failure: unknown) => resolve({ failure });
      const onExit = () =>
        resolve({
          databaseError: {
            code: "DATABASE_UNAVAILABLE",
            message: "Plenum stopped during the import. The model is as it was.",
          },
        });
      worker.on("message", onMessage).on("error", onError).on("exit", onExit).postMessage({ task, bookmarks });
      release = () => worker.off("message", onMessage).off("error", onError).off("exit", onExit);
    }).finally(() => release());
    if ("fileError" in last) throw new FileError(last.fileError.code, last.fileError.message, last.fileError.line);
    if ("databaseError" in last) throw new DatabaseError(last.databaseError.code, last.databaseError.message);
    if (!("written" in last) || last.written.content.entityCount > LARGE_MODEL) await this.stop();
    if ("written" in last) {
      await this.database.follow(last.bookmarks);
      return last.written;
    }
    const failure = "failure" in last ? last.failure : undefined;
    if ((failure as NodeJS.ErrnoException | undefined)?.code !== "ERR_WORKER_OUT_OF_MEMORY") throw failure;
    throw new FileError(
      "LIMIT_EXCEEDED",
      `Reading the model takes more than ${this.memoryMb} MB of memory (PLENUM_MAX_IMPORT_MEMORY_MB).`,
    );
  }
}
