import { InputError, type Limits, type RevisionKey } from "../../base/index.js";
import type { Renames } from "../../identity/index.js";
import { READER_VERSION } from "../../read/index.js";
import {
  beginRevision,
  type Database,
  type Draft,
  finishJob,
  modelState,
  originOf,
  outdatedRevisions,
  publishNext,
  type Revision,
  type Run,
  readBlobs,
  readSource,
  replaceRevision,
} from "../../store/index.js";
import { ImportThread } from "./ImportThread.js";
import { JobQueue, type RunningJob } from "./JobQueue.js";
import { spool, type Upload } from "./Upload.js";

export interface Imported {
  revision: Revision;
  /** False if the bytes were those of the current revision. */
  created: boolean;
}

/** Turns files into revisions, one at a time. */
export class Importer {
  /** Uploads that are coming in, waiting or being imported. */
  pending = 0;
  readonly queue: JobQueue;
  readonly thread: ImportThread;
  private readonly run: Run;
  private closing = false;

  constructor(
    private readonly database: Database,
    private readonly settings: Limits,
    report: (error: unknown, job: string) => void,
  ) {
    this.queue = new JobQueue(database, report);
    this.thread = new ImportThread(database, settings.importMemoryMb);
    this.run = database.write.bind(database);
  }

  /** Resolves once the bytes are in; `done` once the revision is visible. */
  submit(
    modelId: string,
    fileName: string | undefined,
    bytes: AsyncIterable<Buffer>,
    watch?: (fraction: number) => void,
  ): Promise<{ id: string; done: Promise<Imported> }> {
    return this.enqueue(modelId, bytes, this.settings.uploadBytes, (upload, { id, progress }) => {
      const watched = (fraction: number) => {
        progress(fraction);
        watch?.(fraction);
      };
      return this.publish(modelId, upload, { id, progress: watched }, { fileName });
    });
  }

  /** Publishes an earlier revision's content again, under the ids that it had. */
  async revert(old: Revision): Promise<Revision> {
    const { renames } = await readBlobs(this.database, old.key, "renames");
    const work = (upload: Upload, job: RunningJob) =>
      this.publish(old.modelId, upload, job, { fileName: old.fileName, pinned: renames });
    return (await (await this.enqueue(old.modelId, readSource(this.database, old), Infinity, work)).done).revision;
  }

  /** Derives each revision that an older reader made again from its source. It keeps its number and its ids. */
  async deriveOutdated(report: (error: unknown, revision?: Revision) => void): Promise<void> {
    for (const old of (await outdatedRevisions(this.database, READER_VERSION).catch(report)) ?? []) {
      if (this.closing) return;
      try {
        const { renames } = await readBlobs(this.database, old.key, "renames");
        const { done } = await this.enqueue(
          old.modelId,
          readSource(this.database, old),
          Infinity,
          async (upload, job) => {
            const { draft } = await this.write(old.modelId, upload, job, renames);
            await replaceRevision(this.database, old, draft, originOf(old), job.id);
          },
        );
        await done;
      } catch (error) {
        report(error, old);
      }
    }
  }

  /** Writes a revision that nothing sees yet. */
  async write(
    modelId: string,
    upload: Upload,
    job: RunningJob,
    renames: Renames,
    predecessor?: RevisionKey,
  ): Promise<{ draft: Draft; renames: Renames }> {
    const key = await beginRevision(this.database, modelId, job.id);
    const written = await this.thread.write(
      { fd: upload.file.fd, key, modelId, limits: this.settings, renames, predecessor },
      job.progress,
    );
    return { draft: { key, modelId, content: written.content }, renames: written.renames };
  }

  /** Finishes the imports that were accepted. */
  async close(): Promise<void> {
    this.closing = true;
    await this.queue.idle();
    this.queue.close();
    await this.thread.stop();
  }

  private async enqueue<Result>(
    modelId: string,
    bytes: AsyncIterable<Buffer>,
    limit: number,
    work: (upload: Upload, job: RunningJob) => Promise<Result>,
  ) {
    const most = this.settings.importsWaiting;
    if (this.pending > most)
      throw new InputError(
        `${most} imports are waiting already (PLENUM_MAX_IMPORTS_WAITING). Try again later.`,
        "TOO_MANY_IMPORTS",
      );
    this.pending++;
    let upload: Upload | undefined;
    const release = async () => {
      this.pending--;
      await upload?.file.close();
    };
    try {
      upload = await spool(bytes, limit);
      return await this.queue.add(modelId, (job) => work(upload as Upload, job).finally(release));
    } catch (error) {
      await release();
      throw error;
    }
  }

  private async publish(
    modelId: string,
    upload: Upload,
    job: RunningJob,
    { fileName, pinned }: { fileName?: string; pinned?: Renames },
  ): Promise<Imported> {
    const { sha256, sourceBytes } = upload;
    // Lasting ids come from the revision before, so the work is done again if another process publishes first.
    for (;;) {
      const { current, renames: table } = await modelState(this.run, modelId);
      if (!pinned && current?.sha256 === sha256) {
        await finishJob(this.run, job.id, current.number);
        return { revision: current, created: false };
      }
      const { draft, renames } = await this.write(
        modelId,
        upload,
        job,
        pinned ?? table,
        pinned ? undefined : current?.key,
      );
      const change = {
        job: job.id,
        before: current,
        renames: pinned ? { ...table, ...renames } : renames,
        source: { fileName, sha256, sourceBytes },
      };
      const revision = await publishNext(this.database, draft, change);
      if (revision) return { revision, created: true };
    }
  }
}
