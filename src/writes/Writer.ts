import { entityKeyOf, InputError, mistakeIn, quoted } from "../base/index.js";
import type { FlowLink, Reader } from "../building/index.js";
import { projectOf } from "../identity/index.js";
import type { Edit, RequirementOutline } from "../model/index.js";
import type { Worksheet } from "../read/index.js";
import { outlineOf, readIds } from "../requirements/index.js";
import type { Precision, Span, TimeSeries } from "../series/index.js";
import { UnitError } from "../standard/index.js";
import type { Commit, CommitKind, Database, Entity, Project, Revision } from "../store/index.js";
import type { CommitDraft, Committer, Planner } from "./commits/index.js";
import { addRequirementSet, followFiles, putDeletion, putRequirementSet } from "./commits/index.js";
import { type EditedFile, editedFileOf } from "./editedFile/index.js";
import { type EditInput, type EditOptions, editEntities } from "./edits/index.js";
import type { Importer } from "./imports/index.js";
import { addFlowLink, matchLocations, removeFlowLink } from "./joinModels.js";
import type { PointInput, PointsReport, Recorder, SeriesInput, TrendImport, TrendReport } from "./readings/index.js";
import {
  addLines,
  addReadings,
  addTrend,
  deleteReadings,
  forgetPoints,
  tiePoints,
  tiePointsFromSheet,
} from "./readings/index.js";
import { setIdentity } from "./setIdentity.js";
import { editFromSheet, type SheetOptions, type SheetReport, worksheetsOf } from "./sheets/index.js";
import { undoCommit } from "./undoCommit.js";

const noModel = (id: string) => mistakeIn("id", `No model has the id ${quoted(id)}.`, "NOT_FOUND");

function asSheetFault(error: unknown): never {
  const isMistake = error instanceof UnitError || (error instanceof InputError && error.code === "BAD_USER_INPUT");
  throw isMistake ? new InputError(error.message, "INVALID_SHEET") : error;
}

/** One caller's way to change the store. Every change checks the caller's rights first. */
export class Writer {
  readonly #database: Database;
  readonly #importer: Importer;
  readonly #committer: Committer;
  readonly #recorder: Recorder;

  constructor(
    {
      database,
      importer,
      committer,
      recorder,
    }: { database: Database; importer: Importer; committer: Committer; recorder: Recorder },
    private readonly reader: Reader,
  ) {
    this.#database = database;
    this.#importer = importer;
    this.#committer = committer;
    this.#recorder = recorder;
  }

  /**
   * Works on fresh pointers, and lets the rest of the request see the result.
   * Another project's ids are unknown to the reader, so they need no check of their own.
   */
  private async change<Result>(work: (reader: Reader) => Promise<Result>): Promise<Result> {
    this.reader.may.checkMayWrite();
    await this.reader.refresh();
    const result = await work(this.reader);
    await this.reader.refresh();
    return result;
  }

  /** One commit to the project of an id. */
  private async commit<Result>(id: string, plan: Planner<Result>, kind: CommitKind = "EDIT"): Promise<Result> {
    const heading = { kind, by: this.reader.may.signer };
    return (await this.change((reader) => this.#committer.commit(reader, projectOf(id), heading, plan)))[0];
  }

  importFile(modelId: string, about: { fileName?: string; note?: string }, bytes: AsyncIterable<Buffer>) {
    this.reader.may.checkMayImport(projectOf(modelId));
    return this.#importer.submit(modelId, { ...about, by: this.reader.may.signer }, bytes);
  }

  deleteModel(id: string): Promise<void> {
    this.reader.may.checkMayImport();
    const plan = async (draft: CommitDraft) => {
      const revision = this.reader.current(id);
      if (!revision) throw noModel(id);
      await putDeletion(draft, revision);
      await followFiles(draft);
    };
    return this.commit(id, plan, "DELETE");
  }

  revertModel(id: string, number: number): Promise<Revision> {
    this.reader.may.checkMayImport();
    return this.change(async (reader) => {
      if (!reader.current(id)) throw noModel(id);
      const revision = await reader.revision(id, number);
      if (!revision)
        throw mistakeIn("revision", `${id} has no revision ${number}; it may have been pruned.`, "NOT_FOUND");
      return (await this.#importer.revert(revision, { heading: { kind: "IMPORT", by: reader.may.signer } })).revision;
    });
  }

  undoCommit(id: string, note: string | undefined): Promise<Commit> {
    return this.change((reader) =>
      undoCommit(reader, { committer: this.#committer, importer: this.#importer }, id, note),
    );
  }

  async setIdentity(id: string, was: string | null): Promise<Entity | null> {
    return this.reader.entityById(await this.change((reader) => setIdentity(reader, this.#importer, id, was)));
  }

  addFlowLink(from: string, to: string, medium: string | null): Promise<FlowLink> {
    return this.commit(from, (draft) => addFlowLink(draft, from, to, medium));
  }

  removeFlowLink(from: string, to: string): Promise<boolean> {
    return this.commit(from, (draft) => removeFlowLink(draft, from, to));
  }

  async matchLocations(a: string, b: string, same: boolean | null): Promise<Entity | null> {
    await this.commit(a, (draft) => matchLocations(draft, a, b, same));
    return this.reader.entityById(a);
  }

  /** Stores an IDS file once it is known to be sound. The project need not have a model yet. */
  async addRequirements(project: string, name: string, bytes: Buffer): Promise<RequirementOutline> {
    const { may, limits } = this.reader;
    may.checkMayImport(project);
    const outline = outlineOf(await readIds(bytes, limits));
    await this.commit(`${project}/`, async (draft) => {
      addRequirementSet(draft, name, bytes, outline);
      if (draft.facts.requirements.length > limits.requirementSets)
        throw new InputError(
          `A project may have ${limits.requirementSets} requirement sets (PLENUM_MAX_REQUIREMENT_SETS).`,
          "LIMIT_EXCEEDED",
        );
    });
    return outline;
  }

  removeRequirements(project: string, name: string): Promise<boolean> {
    this.reader.may.checkMayImport(project);
    return this.commit(`${project}/`, async (draft) => {
      putRequirementSet(draft, name, undefined);
      return draft.isNeeded;
    });
  }

  editEntities(inputs: EditInput[], options: EditOptions): Promise<Edit[]> {
    this.reader.may.checkMayWrite();
    return editEntities(this.reader, this.#committer, inputs, options);
  }

  async editFromSheet(project: string, bytes: Buffer, options: SheetOptions): Promise<SheetReport> {
    this.reader.may.checkMayWrite(project);
    const sheets = await this.worksheetsIn(bytes, options.encoding);
    return editFromSheet(this.reader, this.#committer, project, sheets, options);
  }

  /** It changes nothing, so any caller who may read the model may ask. */
  editedFile(revision: Revision): Promise<EditedFile> {
    this.reader.revisionOf(entityKeyOf(revision.key, 0));
    return editedFileOf(this.reader, this.#database, revision);
  }

  addReadings(series: SeriesInput[]): Promise<() => Promise<TimeSeries[]>> {
    return this.change((reader) => addReadings(reader, this.#recorder, series));
  }

  addLines(project: string, text: string, precision: Precision): Promise<void> {
    this.reader.may.checkMayWrite(project);
    return addLines(this.reader, this.#recorder, project, text, precision);
  }

  addTrend(bytes: Buffer, options: TrendImport): Promise<TrendReport> {
    this.reader.may.checkMayWrite(options.project);
    return addTrend(this.reader, this.#recorder, this.#database, bytes, options).catch(asSheetFault);
  }

  deleteReadings(id: string, span: Span): Promise<number> {
    return this.change((reader) => deleteReadings(reader, this.#recorder, id, span));
  }

  tiePoints(project: string, points: PointInput[]): Promise<void> {
    return this.change((reader) => tiePoints(reader, this.#recorder, project, points));
  }

  async tiePointsFromSheet(
    project: Project,
    bytes: Buffer,
    { encoding, dryRun = false }: Pick<SheetOptions, "encoding" | "dryRun">,
  ): Promise<PointsReport> {
    this.reader.may.checkMayWrite(project.id);
    return tiePointsFromSheet(this.reader, this.#recorder, project, await this.worksheetsIn(bytes, encoding), dryRun);
  }

  forgetPoints(project: string, points: string[]): Promise<number> {
    return this.change((reader) => forgetPoints(reader, this.#recorder, project, points));
  }

  /** Reading may take a while, so the pointers are taken anew afterwards. */
  private async worksheetsIn(bytes: Buffer, encoding: string | undefined): Promise<Worksheet[]> {
    const sheets = await worksheetsOf(this.#database, this.reader.limits, bytes, encoding).catch(asSheetFault);
    await this.reader.refresh();
    return sheets;
  }
}
