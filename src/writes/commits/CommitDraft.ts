import { ascendingKeys, type EntityKey, mistakeIn, ordinalOf, revisionKeyOf } from "../../base/index.js";
import type { ColumnTable, LayerStore, ProjectCells, ProjectView } from "../../building/index.js";
import {
  changesToText,
  checkpointOf,
  nameInProject,
  projectStateOf,
  tableToText,
  withChanges,
} from "../../building/index.js";
import type { Signature } from "../../model/index.js";
import type {
  Aspect,
  BlockRow,
  Commit,
  CommitKind,
  CommitName,
  Database,
  NextCommit,
  Project,
  ProjectFacts,
  RecordName,
  Run,
} from "../../store/index.js";
import { BlockWriter, beginDraft, blockRowsOf, PackWriter, projectAt, randomName } from "../../store/index.js";

/** What kind of change it is, who makes it, and why. */
export interface CommitHeading extends Omit<Signature, "at"> {
  kind: CommitKind;
  undoes?: CommitName;
}

/** A commit as it is ready to be stored. */
export interface PreparedCommit {
  next: NextCommit;
  project: Project;
  table: ColumnTable;
  /** The drafts that it publishes. */
  prefixes: string[];
  /** What else its transaction does. */
  steps: ((run: Run) => Promise<unknown>)[];
}

/** Reading a project replays the commits since its last checkpoint, so there are never many, nor large ones. */
const [COMMITS_PER_CHECKPOINT, CELLS_PER_CHECKPOINT] = [128, 2000];
/** More than these are listed in a block, and not in the index of commits by entity. */
const LISTED_ENTITIES = 500;
/** A transaction lives in Neo4j's heap, so more than this is written ahead. */
const BLOCK_BYTES_WITH_COMMIT = 2 * 2 ** 20;
const LONGEST_NOTE = 2000;

export function checkNote(note: string | undefined): void {
  if (note && note.length > LONGEST_NOTE) throw mistakeIn("note", `\`note\` may have ${LONGEST_NOTE} characters.`);
}

/** The next commit of a project, while it is being worked out. Nothing of it is stored. */
export class CommitDraft {
  readonly signature: Signature;
  readonly events: NextCommit["events"] = [];
  readonly prefixes: string[] = [];
  readonly steps: PreparedCommit["steps"] = [];
  /** False until something has been changed. */
  isNeeded = false;
  private commit: Commit;
  private currentFacts: ProjectFacts;
  private readonly prefix: string;
  private readonly changes = new Map<string, Map<number, unknown>>();
  /** Those of them that `table` does not hold yet. */
  private latest = new Map<string, Map<number, unknown>>();
  private readonly blocks = new Map<string, string>();
  private readonly records = new Map<RecordName, string>();
  private readonly packs: PackWriter;
  private known: ProjectView | undefined;

  /** `table` is the project's before the commit. */
  constructor(
    readonly before: ProjectView,
    private table: ColumnTable,
    { kind, by, note, undoes }: CommitHeading,
  ) {
    checkNote(note);
    const { commit, facts } = before.project;
    const id = randomName();
    this.signature = { at: new Date().toISOString(), by, note: note || undefined };
    const [number, origin] = [commit.number + 1, commit.origin || id];
    this.commit = { ...commit, ...this.signature, kind, id, number, origin, keys: [], undoes, identityUndo: undefined };
    this.currentFacts = facts;
    this.prefix = `${commit.project}/${id}`;
    this.packs = new PackWriter(this.prefix, ([name, text]) => this.blocks.set(name, String(text)));
  }

  static async on(before: ProjectView, heading: CommitHeading): Promise<CommitDraft> {
    return new CommitDraft(before, await before.reader.columns.projectTable(before.project.id), heading);
  }

  get number(): number {
    return this.commit.number;
  }

  get editCount(): number {
    return this.commit.editCount;
  }

  get facts(): ProjectFacts {
    return this.currentFacts;
  }

  private changed(): void {
    this.isNeeded = true;
    this.known = undefined;
  }

  setFacts(facts: Partial<ProjectFacts>): void {
    this.currentFacts = { ...this.currentFacts, ...facts };
    this.changed();
  }

  set(fields: Partial<Pick<Commit, "inferred" | "checked" | "editCount" | "identityUndo">>): void {
    this.commit = { ...this.commit, ...fields };
    this.changed();
  }

  /** To be called after each change, for what goes by `Commit.lastChange`. */
  touch(...aspects: Aspect[]): void {
    const change = { number: this.number, id: randomName() };
    this.commit = {
      ...this.commit,
      lastChange: { ...this.commit.lastChange, ...Object.fromEntries(aspects.map((aspect) => [aspect, change])) },
    };
    this.changed();
  }

  private setCell(column: string, index: number, cell: unknown): void {
    for (const changes of [this.changes, this.latest])
      changes.set(column, (changes.get(column) ?? new Map()).set(index, cell));
    this.changed();
  }

  /** Undefined takes the project's cell back, so that the file's shows again. */
  setEntityCell(key: EntityKey, column: string, cell: unknown): void {
    this.setCell(nameInProject({ modelKey: revisionKeyOf(key) }, column), ordinalOf(key), cell);
  }

  setItem<Name extends keyof ProjectCells>(list: Name, index: number, item: ProjectCells[Name] | undefined): void {
    this.setCell(list, index, item);
  }

  /** Gives its name. */
  addBlock(text: string): string {
    const name = `${this.prefix}.${this.blocks.size}`;
    this.blocks.set(name, text);
    return name;
  }

  addRecord(text: string): RecordName {
    const name = this.packs.add(text);
    this.records.set(name, text);
    return name;
  }

  /** The project as it would be with all that has been changed so far. */
  state(): ProjectView {
    if (!this.known) {
      this.table = withChanges(this.table, this.latest, randomName());
      this.latest = new Map();
      const { table, blocks, records, commit, facts } = this;
      const unsaved = { project: commit.project, table, blocks, records };
      this.known = projectStateOf(this.before.reader, projectAt(commit, facts), unsaved);
    }
    return this.known;
  }

  /** `keys` are the entities that it changes. */
  async prepare(database: Database, keys: EntityKey[]): Promise<PreparedCommit> {
    const { reader } = this.state();
    const { commit: last, facts: oldFacts } = this.before.project;
    const cells = [...this.changes.values()].reduce((sum, { size }) => sum + size, last.checkpoint.cells);
    const isCheckpoint = cells > CELLS_PER_CHECKPOINT || this.number - last.checkpoint.number >= COMMITS_PER_CHECKPOINT;
    const layers: LayerStore = {
      read: (block) => reader.columns.layer(block),
      write: (layer) => this.addBlock(String(layer)),
    };
    const table = isCheckpoint ? await checkpointOf(this.table, layers) : this.table;
    const facts = this.facts === oldFacts && last.number ? undefined : JSON.stringify(this.facts);
    const sorted = ascendingKeys(keys);
    const commit: Commit = {
      ...this.commit,
      facts: facts ? this.addBlock(facts) : last.facts,
      checkpoint: isCheckpoint
        ? { number: this.number, table: this.addBlock(tableToText(table)), cells: 0 }
        : { ...last.checkpoint, cells },
      keys: sorted.length > LISTED_ENTITIES ? this.addBlock(JSON.stringify(sorted)) : sorted,
    };
    const blocks = await this.blocksToSend(database);
    // The clocks of two machines may differ, and a log never runs backwards.
    commit.at = new Date(Math.max(Date.now(), Date.parse(last.at))).toISOString();
    const changes = isCheckpoint ? undefined : changesToText(this.changes);
    const next = { commit, after: last.id, facts, blocks, events: this.events, cells: changes };
    return { next, project: projectAt(commit, this.facts), table, prefixes: this.prefixes, steps: this.steps };
  }

  /** None, if they are too many for the commit's own transaction and have been written ahead. */
  private async blocksToSend(database: Database): Promise<BlockRow[]> {
    this.packs.finish();
    const rows: BlockRow[] = [];
    for (const block of this.blocks) {
      rows.push(...(await blockRowsOf(block)));
      await this.before.reader.budget.pauseIfDue();
    }
    if (rows.reduce((bytes, { length }) => bytes + length + 500, 0) <= BLOCK_BYTES_WITH_COMMIT) return rows;
    this.prefixes.push((await beginDraft(database, this.prefix)).prefix);
    const writer = new BlockWriter(database);
    for (const row of rows) await writer.addRow(row);
    await writer.finish();
    return [];
  }
}
