import { InputError, type Limits, mistakeIn, type Progress } from "../../base/index.js";
import { readerOfFiles, readerOn, type Store } from "../../building/index.js";
import { type IdentityOverride, projectOf, type Renames } from "../../identity/index.js";
import { READER_VERSION } from "../../read/index.js";
import type { Commit, Database, Draft, Lease, Revision } from "../../store/index.js";
import {
  awaitLease,
  beginDraft,
  finishJob,
  graphLeaseName,
  newPrefixIn,
  readSource,
  underLease,
} from "../../store/index.js";
import { type CommitHeading, modelFactsOf } from "../commits/index.js";
import { spool, TaskThread, type Upload } from "../threads/index.js";
import type { CommitTask } from "./commitRevision.js";
import { JobQueue, type RunningJob } from "./JobQueue.js";
import type { Naming } from "./naming.js";
import { previousFileOf, type WriteTask, type Written } from "./writeFile.js";

export interface Imported {
  revision: Revision;
  /** Left out if the bytes were those of the current revision. */
  commit?: Commit;
  /** The id that a change of identity gave. */
  newId?: string;
}

export type ImportTask = { limits: Limits } & (
  | ({ step: "write" } & WriteTask)
  | ({ step: "commit" } & CommitTask)
  | { step: "graph"; project: string; lease: Lease }
);

/** Who asks for a revision, and for an undo what it takes back and which revision must still be current. */
export interface ImportOrder {
  heading: CommitHeading;
  undoes?: Commit;
  expected?: Revision;
}

/** After this many entities the thread is replaced, which hands its memory back at once. */
const LARGE_MODEL = 50_000;
/** Of the progress. */
const WRITING_SHARE = 0.4;

/** Given the revision that is current; null if that one is to stay. */
type NamingAfter = (current: Revision | undefined) => Promise<Naming | null>;

const changedMeanwhile = (field: string, code: string) =>
  mistakeIn(field, "The model was imported or deleted meanwhile. Look at it again.", code);

/** Turns files into revisions, one at a time. */
export class Importer {
  /** Uploads that are coming in, waiting or being imported. */
  pending = 0;
  /** The project whose graph is being written. */
  writing: string | undefined;
  readonly queue: JobQueue;
  readonly thread: TaskThread<ImportTask, unknown>;
  private readonly database: Database;
  private closing = false;
  private rereading: Promise<void> | undefined;

  constructor(
    private readonly store: Store,
    private readonly report: (error: unknown, job: string) => void,
    private readonly onImported: (project: string) => void,
  ) {
    this.database = store.database;
    this.queue = new JobQueue(this.database, report);
    this.thread = new TaskThread("imports/worker.js", this.database, store.settings.importMemoryMb);
  }

  /** Resolves once the bytes are in; `done` once the revision is visible and its graph is written. */
  submit(
    modelId: string,
    { fileName, by, note }: { fileName?: string; by?: string; note?: string },
    bytes: AsyncIterable<Buffer>,
    watch?: Progress,
  ): Promise<{ id: string; done: Promise<Imported> }> {
    return this.enqueue(modelId, bytes, this.store.settings.uploadBytes, (upload, { id, progress }) => {
      const watched = (fraction: number) => {
        progress(fraction);
        watch?.(fraction);
      };
      const namingAfter: NamingAfter = async (current) =>
        current?.sha256 === upload.sha256 ? null : { for: "import", afresh: !current };
      const order = { heading: { kind: "IMPORT", by, note } } as const;
      return this.publish({ modelId, fileName }, upload, { id, progress: watched }, order, namingAfter);
    });
  }

  private renamesOf(revision: Revision): Promise<Renames> {
    return readerOfFiles(this.store).fileData(revision, "renames");
  }

  /** Publishes an earlier revision's content again, under the ids that it had unless they were corrected since. */
  revert(old: Revision, order: ImportOrder): Promise<Imported> {
    return this.republish(old, order, async () => ({ for: "revert", renames: await this.renamesOf(old) }));
  }

  /** Publishes the current file again with one id changed. */
  setIdentity(revision: Revision, override: IdentityOverride, order: ImportOrder): Promise<Imported> {
    return this.republish(revision, order, async (current) => {
      if (current?.sha256 !== revision.sha256) throw changedMeanwhile("entity", "CONFLICT");
      return { for: "override", override, renames: await this.renamesOf(current) };
    });
  }

  private async republish(old: Revision, order: ImportOrder, namingAfter: NamingAfter): Promise<Imported> {
    const work = (upload: Upload, job: RunningJob) => this.publish(old, upload, job, order, namingAfter);
    return (await this.enqueue(old.modelId, readSource(this.database, old), Infinity, work)).done;
  }

  /** Reads the source of each current revision again that an older reader made. It keeps its number and its ids, and the past stays. */
  rereadOutdated(report: (error: unknown, revision?: Revision) => void): Promise<void> {
    this.rereading ??= this.rereadEach(report).finally(() => {
      this.rereading = undefined;
    });
    return this.rereading;
  }

  private async rereadEach(report: (error: unknown, revision?: Revision) => void): Promise<void> {
    const snapshot = await this.store.snapshots.take().catch(report);
    for (const old of [...(snapshot?.current.values() ?? [])].filter(
      ({ readerVersion }) => readerVersion < READER_VERSION,
    )) {
      if (this.closing) return;
      const namingAfter: NamingAfter = async (current) =>
        current?.fileKey === old.fileKey ? { for: "copy", renames: await this.renamesOf(old) } : null;
      await this.republish(old, { heading: { kind: "INFERENCE" } }, namingAfter).catch((error) => report(error, old));
    }
  }

  /** Writes a file under a new draft. Nothing sees it until a commit publishes that. */
  async write(task: Omit<WriteTask, "prefix">, job: RunningJob): Promise<(Written & Draft) | null> {
    const draft = await beginDraft(this.database, newPrefixIn(projectOf(task.modelId)), job.id);
    const written = (await this.run({ step: "write", ...task, prefix: draft.prefix }, job.progress)) as Written | null;
    return written && { ...written, ...draft };
  }

  private run(task: DistributiveOmit<ImportTask, "limits">, progress?: Progress): Promise<unknown> {
    return this.thread.run({ ...task, limits: this.store.settings }, progress);
  }

  /** For a change that brought entities without an import. It waits its turn, and does not fail. */
  async updateGraph(project: string): Promise<void> {
    await this.queue.after(() => this.writeGraph(project)).catch((error) => this.report(error, project));
  }

  /** Only from within the queue. */
  async writeGraph(project: string, progress?: Progress): Promise<void> {
    const lease = await awaitLease(this.database, graphLeaseName(project), this.store.settings.leaseSeconds * 1000);
    this.writing = project;
    await underLease(this.database, lease, () => this.run({ step: "graph", project, lease }, progress)).finally(() => {
      this.writing = undefined;
    });
  }

  /** Finishes the imports that were accepted. */
  async close(): Promise<void> {
    this.closing = true;
    await this.rereading;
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
    const most = this.store.settings.importsWaiting;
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
    file: Pick<Revision, "modelId" | "fileName">,
    upload: Upload,
    job: RunningJob,
    order: ImportOrder,
    namingAfter: NamingAfter,
  ): Promise<Imported> {
    const project = projectOf(file.modelId);
    const writing = { ...job, progress: (fraction: number) => job.progress(fraction * WRITING_SHARE) };
    let imported: Imported | undefined;
    // Lasting ids depend on the revision before, so the work is done again if another process commits first.
    while (!imported) imported = await this.tryToCommit(file, upload, writing, order, namingAfter);
    // The revision is stored, so a failure from here on is not the import's. Settling writes what the graph still lacks.
    const report = (error: unknown) => this.report(error, job.id);
    await this.writeGraph(project, (fraction) => job.progress(WRITING_SHARE + fraction * (0.99 - WRITING_SHARE))).catch(
      report,
    );
    await finishJob(this.database.write.bind(this.database), job.id, imported.revision?.number).catch(report);
    if (imported.commit && imported.revision.entityCount > LARGE_MODEL) await this.thread.stop();
    // Whoever waits for this import to settle may be the only process on the store.
    this.onImported(project);
    return imported;
  }

  private async tryToCommit(
    { modelId, fileName }: Pick<Revision, "modelId" | "fileName">,
    { file, sha256, sourceBytes }: Upload,
    job: RunningJob,
    { expected, ...order }: ImportOrder,
    namingAfter: NamingAfter,
  ): Promise<Imported | undefined> {
    const reader = await readerOn(this.store);
    const { facts } = reader.projectOrEmpty(projectOf(modelId));
    const [before, current] = [modelFactsOf(facts, modelId), reader.current(modelId)];
    if (expected && expected.fileKey !== current?.fileKey) throw changedMeanwhile("id", "STALE");
    const naming = await namingAfter(current);
    const written =
      naming && (await this.write({ fd: file.fd, modelId, naming, previous: previousFileOf(facts, modelId) }, job));
    if (!naming || !written) return { revision: current as Revision };

    const { ledger, counts: idCounts, newId } = written.change ?? {};
    const modelKey = before?.revision.modelKey ?? written.spareKey;
    const keys = { modelId, key: modelKey, modelKey, fileKey: written.fileKey };
    const generation = before ? before.revision.generation + Number(!current) : 0;
    const number = (current?.number ?? 0) + 1;
    const origin = { number, importedAt: "", fileName, sha256, sourceBytes, idCounts, generation };
    const kept = naming.for === "copy" && current ? { ...current, geometry: undefined } : origin;
    const revision = { ...kept, ...written.content, ...keys };
    const identityUndo =
      naming.for === "override" && newId
        ? { id: newId, was: naming.override.was === null ? naming.override.id : null }
        : undefined;
    const task = { job: job.id, revision, before, ledger, identityUndo, ...order };
    const commit = (await this.run({ step: "commit", ...task })) as Commit | undefined;
    if (!commit) return undefined;
    const stored = (await this.store.snapshots.take().catch(() => undefined))?.current.get(modelId);
    const asWritten = { ...revision, importedAt: revision.importedAt || commit.at };
    return { revision: stored?.fileKey === revision.fileKey ? stored : asWritten, commit, newId };
  }
}

type DistributiveOmit<Union, Key extends string> = Union extends unknown ? Omit<Union, Key> : never;
