import { InputError, type Limits } from "../../base/index.js";
import type { IdentityRuling, Renames } from "../../identity/index.js";
import { READER_VERSION } from "../../read/index.js";
import {
  beginRevision,
  currentRevision,
  type Database,
  type Draft,
  finishJob,
  originOf,
  outdatedRevisions,
  publishNext,
  type Revision,
  type Run,
  readBlobs,
  readSource,
  replaceRevision,
} from "../../store/index.js";
import { spool, TaskThread, type Upload } from "../threads/index.js";
import { JobQueue, type RunningJob } from "./JobQueue.js";
import type { Naming } from "./naming.js";
import type { WriteTask, Written } from "./writeRevision.js";

export interface Imported {
  revision: Revision;
  /** False if the bytes were those of the current revision. */
  created: boolean;
  ruledId?: string;
}

/** After this many entities the thread is replaced, which hands its memory back at once. */
const LARGE_MODEL = 50_000;

/** Given the revision that is current; null if that one is to stay. */
type NamingAfter = (current: Revision | undefined) => Promise<Naming | null>;

/** Turns files into revisions, one at a time. */
export class Importer {
  /** Uploads that are coming in, waiting or being imported. */
  pending = 0;
  readonly queue: JobQueue;
  readonly thread: TaskThread<WriteTask, Written | null>;
  private readonly run: Run;
  private closing = false;
  private deriving: Promise<void> | undefined;

  constructor(
    private readonly database: Database,
    private readonly settings: Limits,
    report: (error: unknown, job: string) => void,
    private readonly onPublished: (modelId: string) => Promise<void>,
  ) {
    this.queue = new JobQueue(database, report);
    this.thread = new TaskThread("imports/worker.js", database, settings.importMemoryMb);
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
      return this.publish(modelId, upload, { id, progress: watched }, fileName, async (current) =>
        current?.sha256 === upload.sha256 ? null : { for: "import", afresh: !current },
      );
    });
  }

  /** Publishes an earlier revision's content again, under the ids that it had unless they were corrected since. */
  async revert(old: Revision): Promise<Revision> {
    const { renames } = await readBlobs(this.database, old.key, "renames");
    return (await this.republish(old, async () => ({ for: "revert", renames }))).revision;
  }

  /** Publishes the current file again with one id changed. */
  rule(revision: Revision, ruling: IdentityRuling): Promise<Imported> {
    return this.republish(revision, async (current) => {
      if (current?.sha256 !== revision.sha256)
        throw new InputError("The model was imported or deleted meanwhile. Look at it again.", "CONFLICT", ["entity"]);
      return { for: "ruling", ruling, ...(await readBlobs(this.database, current.key, "renames")) };
    });
  }

  private async republish(old: Revision, namingAfter: NamingAfter): Promise<Imported> {
    const work = (upload: Upload, job: RunningJob) => this.publish(old.modelId, upload, job, old.fileName, namingAfter);
    return (await this.enqueue(old.modelId, readSource(this.database, old), Infinity, work)).done;
  }

  /** Derives each revision that an older reader made again from its source. It keeps its number and its ids. */
  deriveOutdated(report: (error: unknown, revision?: Revision) => void): Promise<void> {
    this.deriving ??= this.deriveEach(report).finally(() => {
      this.deriving = undefined;
    });
    return this.deriving;
  }

  private async deriveEach(report: (error: unknown, revision?: Revision) => void): Promise<void> {
    for (const old of (await outdatedRevisions(this.database, READER_VERSION).catch(report)) ?? []) {
      if (this.closing) return;
      try {
        const { renames } = await readBlobs(this.database, old.key, "renames");
        const { done } = await this.enqueue(
          old.modelId,
          readSource(this.database, old),
          Infinity,
          async (upload, job) => {
            const draft = await this.writeCopy(old.modelId, upload, job, renames);
            await replaceRevision(this.database, old, draft, originOf(old), job.id);
            await this.onPublished(old.modelId);
          },
        );
        await done;
      } catch (error) {
        report(error, old);
      }
    }
  }

  /** Writes a revision that there was before, with its ids. Nothing sees it yet. */
  async writeCopy(modelId: string, upload: Upload, job: RunningJob, renames: Renames): Promise<Draft> {
    return (await this.write(modelId, upload, job, { for: "copy", renames })) as Draft;
  }

  private async write(
    modelId: string,
    upload: Upload,
    job: RunningJob,
    naming: Naming,
  ): Promise<(Draft & Written) | null> {
    const key = await beginRevision(this.database, modelId, job.id);
    const task = { fd: upload.file.fd, key, modelId, limits: this.settings, naming };
    const written = await this.thread.run(task, job.progress);
    if ((written?.content.entityCount ?? 0) > LARGE_MODEL) await this.thread.stop();
    return written && { key, modelId, ...written };
  }

  /** Finishes the imports that were accepted. */
  async close(): Promise<void> {
    this.closing = true;
    await this.deriving;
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
    if (!this.closing) this.thread.start();
    let upload: Upload | undefined;
    const release = async () => {
      this.pending--;
      await upload?.file.close();
    };
    try {
      // The temporary folder is often on the store's disk.
      upload = await spool(bytes, limit, () => this.database.checkRoom());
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
    fileName: string | undefined,
    namingAfter: NamingAfter,
  ): Promise<Imported> {
    const { sha256, sourceBytes } = upload;
    // Lasting ids depend on the revision before, so the work is done again if another process publishes first.
    for (;;) {
      const before = await currentRevision(this.run, modelId);
      const naming = await namingAfter(before);
      const draft = naming && (await this.write(modelId, upload, job, naming));
      if (!draft) {
        await finishJob(this.run, job.id, before?.number);
        // Whoever waits for this import to settle may be the only process on the store.
        await this.onPublished(modelId);
        return { revision: before as Revision, created: false };
      }
      const { ledger, counts, ruledId } = draft.change ?? {};
      const source = { fileName, sha256, sourceBytes, idCounts: JSON.stringify(counts) };
      const revision = await publishNext(this.database, draft, { job: job.id, before, ledger, source });
      if (!revision) continue;
      await this.onPublished(modelId);
      return { revision, created: true, ruledId };
    }
  }
}
