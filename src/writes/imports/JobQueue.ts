import { randomUUID } from "node:crypto";
import { DatabaseError, FileError, InputError, withFullDiskNamed } from "../../base/index.js";
import { createJob, type Database, HEARTBEAT_MS, type JobChange, updateJobs } from "../../store/index.js";

export interface RunningJob {
  id: string;
  progress(fraction: number): void;
}

/** Runs jobs one after the other, and keeps the store told that they are alive. */
export class JobQueue {
  private readonly jobs = new Map<string, JobChange>();
  private last: Promise<unknown> = Promise.resolve();
  private heartbeat: NodeJS.Timeout | undefined;
  private beating = false;

  constructor(
    private readonly database: Database,
    private readonly report: (error: unknown, job: string) => void,
  ) {}

  /** `work` must mark the job as succeeded. */
  async add<Result>(
    modelId: string,
    work: (job: RunningJob) => Promise<Result>,
  ): Promise<{ id: string; done: Promise<Result> }> {
    const job: JobChange = { id: randomUUID() };
    await createJob(this.database, job.id, modelId);
    this.jobs.set(job.id, job);
    this.heartbeat ??= setInterval(() => this.beat(), HEARTBEAT_MS / 2).unref();
    const done = this.after(async () => {
      try {
        job.state = "RUNNING";
        const result = await work({ id: job.id, progress: (progress) => Object.assign(job, { progress }) });
        this.jobs.delete(job.id);
        return result;
      } catch (error) {
        await this.fail(job, withFullDiskNamed(error));
        throw error;
      }
    });
    return { id: job.id, done };
  }

  /** For work that takes its turn among the jobs, and is none. */
  after<Result>(work: () => Promise<Result>): Promise<Result> {
    const done = this.last.then(work);
    this.last = done.catch(() => {});
    return done;
  }

  async idle(): Promise<void> {
    for (let waited: unknown; waited !== this.last; ) {
      waited = this.last;
      await this.last;
    }
  }

  close(): void {
    clearInterval(this.heartbeat);
  }

  private async fail(job: JobChange, error: unknown): Promise<void> {
    const known = error instanceof FileError || error instanceof DatabaseError || error instanceof InputError;
    if (!known) this.report(error, job.id);
    const line = error instanceof FileError && error.line && error.code !== "TRUNCATED" ? `Line ${error.line}: ` : "";
    job.state = "FAILED";
    job.errorCode = known ? error.code : "INTERNAL_SERVER_ERROR";
    job.errorMessage = known ? line + error.message : `Something went wrong. The server's log has it under ${job.id}.`;
    await this.send([job]);
  }

  private async beat(): Promise<void> {
    if (this.beating || !this.jobs.size) return;
    this.beating = true;
    await this.send([...this.jobs.values()]);
    this.beating = false;
  }

  private async send(jobs: JobChange[]): Promise<void> {
    const copies = jobs.map((job) => ({ ...job }));
    try {
      await updateJobs(this.database, copies);
      for (const { id, state } of copies) if (state === "FAILED") this.jobs.delete(id);
    } catch {
      // The database is away. The next beat sends the same again, a failure too.
    }
  }
}
