import { InputError, quoted } from "../base/index.js";
import type { Edit, FlowLink, Reader } from "../building/index.js";
import { projectOf } from "../identity/index.js";
import type { RequirementOutline } from "../model/index.js";
import type { Worksheet } from "../read/index.js";
import type { Precision, Span, TimeSeries } from "../series/index.js";
import { UnitError } from "../standard/index.js";
import {
  type Database,
  deleteModel,
  type Entity,
  type Project,
  type Revision,
  removeRequirements,
} from "../store/index.js";
import { addRequirements } from "./addRequirements.js";
import { type EditedFile, editedFileOf } from "./editedFile/index.js";
import { type EditInput, type EditOptions, type Editor, editEntities } from "./edits/index.js";
import type { Importer } from "./imports/index.js";
import { addFlowLink, removeFlowLink, ruleOnLocations } from "./joinModels.js";
import {
  addLines,
  addReadings,
  addTrend,
  deleteReadings,
  forgetPoints,
  type PointInput,
  type PointsReport,
  type Recorder,
  type SeriesInput,
  type TrendImport,
  type TrendReport,
  tiePoints,
  tiePointsFromSheet,
} from "./readings/index.js";
import { setIdentity } from "./setIdentity.js";
import type { Settler } from "./settling/index.js";
import { editFromSheet, type SheetOptions, type SheetReport, worksheetsOf } from "./sheets/index.js";

const noModel = (id: string) => new InputError(`No model has the id ${quoted(id)}.`, "NOT_FOUND", ["id"]);

function asSheetFault(error: unknown): never {
  const isMistake = error instanceof UnitError || (error instanceof InputError && error.code === "BAD_USER_INPUT");
  throw isMistake ? new InputError(error.message, "INVALID_SHEET") : error;
}

/** One caller's way to change the store. Every change checks the caller's rights first. */
export class Writer {
  readonly #database: Database;
  readonly #importer: Importer;
  readonly #settler: Settler;
  readonly #editor: Editor;
  readonly #recorder: Recorder;

  constructor(
    {
      database,
      importer,
      settler,
      editor,
      recorder,
    }: { database: Database; importer: Importer; settler: Settler; editor: Editor; recorder: Recorder },
    private readonly reader: Reader,
  ) {
    this.#database = database;
    this.#importer = importer;
    this.#settler = settler;
    this.#editor = editor;
    this.#recorder = recorder;
  }

  /**
   * Works on fresh pointers, and lets the rest of the request see the result.
   * Another project's ids are unknown to the reader, so they need no check of their own.
   */
  private async change<Result>(work: (reader: Reader, database: Database) => Promise<Result>): Promise<Result> {
    this.reader.checkMayWrite();
    await this.reader.refresh();
    const result = await work(this.reader, this.#database);
    await this.reader.refresh();
    return result;
  }

  /** A change after which the project of an id must settle again. */
  private async changeProject<Result>(
    id: string,
    work: (reader: Reader, database: Database) => Promise<Result>,
  ): Promise<Result> {
    const result = await this.change(work);
    this.#settler.settle(projectOf(id));
    return result;
  }

  importFile(modelId: string, fileName: string | undefined, bytes: AsyncIterable<Buffer>) {
    this.reader.checkMayWrite(projectOf(modelId));
    return this.#importer.submit(modelId, fileName, bytes);
  }

  deleteModel(id: string): Promise<void> {
    return this.changeProject(id, async (reader, database) => {
      if (!reader.current(id) || !(await deleteModel(database, id))) throw noModel(id);
    });
  }

  revertModel(id: string, number: number): Promise<Revision> {
    return this.change(async (reader) => {
      if (!reader.current(id)) throw noModel(id);
      const revision = await reader.revision(id, number);
      if (!revision)
        throw new InputError(`${id} has no revision ${number}; it may have been pruned.`, "NOT_FOUND", ["revision"]);
      return this.#importer.revert(revision);
    });
  }

  async setIdentity(id: string, was: string | null): Promise<Entity | null> {
    return this.reader.entityById(await this.change((reader) => setIdentity(reader, this.#importer, id, was)));
  }

  addFlowLink(from: string, to: string, medium: string | null): Promise<FlowLink> {
    return this.changeProject(from, (reader, database) => addFlowLink(reader, database, from, to, medium));
  }

  removeFlowLink(from: string, to: string): Promise<boolean> {
    return this.changeProject(from, (reader, database) => removeFlowLink(reader, database, from, to));
  }

  ruleOnLocations(a: string, b: string, same: boolean | null): Promise<Entity> {
    return this.changeProject(a, (reader, database) => ruleOnLocations(reader, database, a, b, same));
  }

  /** The project need not have a model yet. */
  addRequirements(project: string, name: string, bytes: Buffer): Promise<RequirementOutline> {
    this.reader.checkMayWrite(project);
    return this.changeProject(`${project}/`, ({ limits }, database) =>
      addRequirements(database, limits, { project, name, bytes }),
    );
  }

  removeRequirements(project: string, name: string): Promise<boolean> {
    this.reader.checkMayWrite(project);
    return this.changeProject(`${project}/`, (_, database) => removeRequirements(database, project, name));
  }

  editEntities(inputs: EditInput[], options: EditOptions): Promise<Edit[]> {
    this.reader.checkMayWrite();
    return editEntities(this.reader, this.#editor, inputs, options);
  }

  async editFromSheet(project: string, bytes: Buffer, options: SheetOptions): Promise<SheetReport> {
    this.reader.checkMayWrite(project);
    const sheets = await this.worksheetsIn(bytes, options.encoding);
    return editFromSheet(this.reader, this.#editor, project, sheets, options);
  }

  /** It changes nothing, so any caller who may read the model may ask. */
  editedFile(revision: Revision): Promise<EditedFile> {
    this.reader.checkRevision(revision.key);
    return editedFileOf(this.reader, this.#database, revision);
  }

  addReadings(series: SeriesInput[]): Promise<() => Promise<TimeSeries[]>> {
    return this.change((reader) => addReadings(reader, this.#recorder, series));
  }

  addLines(project: string, text: string, precision: Precision): Promise<void> {
    this.reader.checkMayWrite(project);
    return addLines(this.reader, this.#recorder, project, text, precision);
  }

  addTrend(bytes: Buffer, options: TrendImport): Promise<TrendReport> {
    this.reader.checkMayWrite(options.project);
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
    this.reader.checkMayWrite(project.id);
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
