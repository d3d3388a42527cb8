import { InputError, quoted } from "../base/index.js";
import type { Edit, FlowLink, Reader } from "../building/index.js";
import { projectOf } from "../identity/index.js";
import type { TimeSeries } from "../series/index.js";
import { type Database, deleteModel, type Entity, type Revision } from "../store/index.js";
import { addReadings, type SeriesInput } from "./addReadings.js";
import { type EditedFile, editedFileOf } from "./editedFile/index.js";
import { type EditInput, type EditOptions, type Editor, editEntities } from "./edits/index.js";
import type { Importer } from "./imports/index.js";
import { addFlowLink, removeFlowLink, ruleOnLocations } from "./joinModels.js";
import { setIdentity } from "./setIdentity.js";
import type { Settler } from "./settling/index.js";
import { editFromSheet, type SheetOptions, type SheetReport, worksheetsOf } from "./sheets/index.js";

const noModel = (id: string) => new InputError(`No model has the id ${quoted(id)}.`, "NOT_FOUND", ["id"]);

/** One caller's way to change the store. Every change checks the caller's rights first. */
export class Writer {
  readonly #database: Database;
  readonly #importer: Importer;
  readonly #settler: Settler;
  readonly #editor: Editor;

  constructor(
    {
      database,
      importer,
      settler,
      editor,
    }: { database: Database; importer: Importer; settler: Settler; editor: Editor },
    private readonly reader: Reader,
  ) {
    this.#database = database;
    this.#importer = importer;
    this.#settler = settler;
    this.#editor = editor;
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

  editEntities(inputs: EditInput[], options: EditOptions): Promise<Edit[]> {
    this.reader.checkMayWrite();
    return editEntities(this.reader, this.#editor, inputs, options);
  }

  async editFromSheet(project: string, bytes: Buffer, options: SheetOptions): Promise<SheetReport> {
    this.reader.checkMayWrite(project);
    const sheets = await worksheetsOf(this.#database, this.reader.limits, bytes, options.encoding).catch((error) => {
      throw error instanceof InputError ? new InputError(error.message, "INVALID_SHEET") : error;
    });
    await this.reader.refresh();
    return editFromSheet(this.reader, this.#editor, project, sheets, options);
  }

  /** It changes nothing, so any caller who may read the model may ask. */
  editedFile(revision: Revision): Promise<EditedFile> {
    this.reader.checkRevision(revision.key);
    return editedFileOf(this.reader, this.#database, revision);
  }

  addReadings(series: SeriesInput[]): Promise<() => Promise<TimeSeries[]>> {
    return this.change((reader, database) => addReadings(reader, database, series));
  }
}
