import { type Budget, indexInSorted, isPresent, totalCountOf } from "../base/index.js";
import { projectOf } from "../identity/index.js";
import type { Commit, RecordName, Revision } from "../store/index.js";
import { type RequestCache, type Weighed, weightOfJson } from "./Caches.js";
import type { GuardedReads } from "./GuardedReads.js";
import type { ColumnName, ColumnState, ColumnTable, EntityCells, ProjectCells } from "./record/index.js";
import { changesFromText, emptyCellOf, Layer, nameInProject, tableFromText, withChanges } from "./record/index.js";

/** What a commit is about to store, for the reader that works out the rest of it. */
export interface Unsaved {
  project: string;
  table: ColumnTable;
  blocks: ReadonlyMap<string, string>;
  records: ReadonlyMap<RecordName, string>;
}

export const NO_COLUMN: ColumnState = { stamp: "", layers: [] };
const BYTES_PER_COLUMN = 300;

const weightOfTable = (table: ColumnTable, recentCells = 0) => (table.size + recentCells) * BYTES_PER_COLUMN;

/** Reads the columns of the projects that one request sees. A file's cells come first, and the project's lie on them. */
export class Columns {
  constructor(
    private readonly reads: GuardedReads,
    private readonly cache: RequestCache,
    private readonly budget: Budget,
    private readonly commitOf: (project: string) => Commit,
    private readonly unsaved?: Unsaved,
  ) {}

  /** Not cached. */
  async text(block: string): Promise<string> {
    const loader = this.cache.loader("blocks", (names: readonly string[]) => this.reads.blocks(names), false);
    const text = this.unsaved?.blocks.get(block) ?? String(await loader.load(block));
    await this.budget.pace();
    return text;
  }

  private parsed<Value extends object>(block: string, parse: (text: string) => Value): Promise<Value> {
    this.reads.checkMayRead(block);
    const make = async (): Promise<Weighed<Value>> => {
      const text = await this.text(block);
      return [parse(text), weightOfJson(text.length)];
    };
    return this.cache.get(block, make, "columns");
  }

  json<Value extends object>(block: string): Promise<Value> {
    return this.parsed(block, JSON.parse);
  }

  layer(block: string): Promise<Layer> {
    return this.parsed(block, Layer.parse);
  }

  fileTable(revision: Pick<Revision, "table">): Promise<ColumnTable> {
    return this.parsed(revision.table, tableFromText);
  }

  async projectTable(project: string): Promise<ColumnTable> {
    if (this.unsaved?.project === project) return this.unsaved.table;
    const commit = this.commitOf(project);
    const newest = this.cache.shared.newestTables.get(project);
    const make = async (): Promise<Weighed<ColumnTable>> => {
      const table = newest?.commit.id === commit.id ? newest.table : await this.readTable(commit, newest);
      if (commit.origin !== newest?.commit.origin || commit.number >= newest.commit.number)
        this.cache.shared.newestTables.set(project, { commit, table });
      return [table, weightOfTable(table, commit.checkpoint.cells)];
    };
    return commit.number ? this.cache.get(`table ${commit.id}`, make) : new Map();
  }

  /** From the commit's checkpoint on, or from a later commit whose table is known. */
  private async readTable(commit: Commit, known?: { commit: Commit; table: ColumnTable }): Promise<ColumnTable> {
    const { project, number, checkpoint } = commit;
    const start = known && known.commit.number >= checkpoint.number && known.commit.number < number ? known : undefined;
    const first = start?.commit.number ?? checkpoint.number + 1;
    const log = first <= number ? await this.reads.log(project).range(first, number) : [];
    if (start && log[0]?.commit.id !== start.commit.id) return this.readTable(commit);
    if (log.length <= number - first) throw new Error(`${project} lacks some of its commits ${first} to ${number}.`);
    let table = start?.table ?? (checkpoint.table ? await this.fileTable({ table: checkpoint.table }) : new Map());
    for (const { commit: each, cells } of log.slice(start ? 1 : 0))
      if (cells) table = withChanges(table, changesFromText(cells), each.id);
    return table;
  }

  /** A revision that is read as its file states it has nothing of the project's. */
  async statesOf(revision: Revision, name: string): Promise<[file: ColumnState, project: ColumnState]> {
    const [file, project] = await this.tablesOf(revision);
    return [file.get(name) ?? NO_COLUMN, project?.get(nameInProject(revision, name)) ?? NO_COLUMN];
  }

  tablesOf(revision: Revision): Promise<[file: ColumnTable, project: ColumnTable | undefined]> {
    return this.cache.once(`tables ${revision.key} ${revision.fileKey}`, () =>
      Promise.all([
        this.fileTable(revision),
        isShown(revision) ? this.projectTable(projectOf(revision.modelId)) : undefined,
      ]),
    );
  }

  /** For the cache key of what is worked out from some columns. It stays the same while other columns change. */
  async stampOf(revision: Revision, names: readonly ColumnName[]): Promise<string> {
    const states = await Promise.all(names.map((name) => this.statesOf(revision, name)));
    return `${revision.key}/${revision.size} ${states.map(([file, project]) => `${file.stamp}+${project.stamp}`)}`;
  }

  /** By ordinal, as the revision's file states it. */
  async stated<Name extends ColumnName>(revision: Revision, name: Name): Promise<EntityCells[Name][]> {
    const [{ stamp, layers }] = await this.statesOf(revision, name);
    const make = async (): Promise<Weighed<unknown[]>> => {
      const empty = emptyCellOf(name);
      const cells = new Array<unknown>(revision.size).fill(empty);
      const texts = await Promise.all(layers.map(([block]) => this.text(block)));
      for (const text of texts) {
        await this.budget.pace(cells.length);
        Layer.parse(text).forEach((value, ordinal) => {
          cells[ordinal] = value ?? empty;
        });
      }
      return [cells, texts.reduce((bytes, { length }) => bytes + weightOfJson(length), cells.length * 8)];
    };
    return this.cache.get(`column ${revision.size} ${stamp} ${name}`, make, "columns") as Promise<EntityCells[Name][]>;
  }

  /** By ordinal. */
  async get<Name extends ColumnName>(revision: Revision, name: Name): Promise<EntityCells[Name][]> {
    const [[file, project], stated] = await Promise.all([this.statesOf(revision, name), this.stated(revision, name)]);
    if (!project.stamp) return stated;
    return this.cache.get(
      `column ${revision.size} ${file.stamp}+${project.stamp} ${nameInProject(revision, name)}`,
      async () => {
        const cells: unknown[] = stated.slice();
        const count = await this.forEachCell(project, (value, ordinal) => {
          cells[ordinal] = value === undefined ? stated[ordinal] : value;
        });
        return [cells as EntityCells[Name][], cells.length * 8 + count * 50];
      },
    );
  }

  /** For a few cells. Unlike `get`, it copies nothing after a commit. */
  async lookup<Name extends ColumnName>(
    revision: Revision,
    name: Name,
  ): Promise<(ordinal: number) => EntityCells[Name]> {
    const [file, project] = await this.statesOf(revision, name);
    const [stated, overrideAt] = await Promise.all([
      file.stamp ? this.stated(revision, name) : [],
      this.lookupIn(project),
    ]);
    const empty = emptyCellOf(name);
    return (ordinal) => {
      const override = overrideAt(ordinal);
      return (override === undefined ? (stated[ordinal] ?? empty) : override) as EntityCells[Name];
    };
  }

  /** Undefined where the column has no cell of its own. */
  async lookupIn({ layers, recent }: ColumnState): Promise<(index: number) => unknown> {
    const topFirst = (await Promise.all(layers.map(([block]) => this.layer(block)))).reverse();
    return (index) => {
      if (recent?.has(index)) return recent.get(index);
      for (const layer of topFirst) {
        const position = indexInSorted(layer.indexes, index);
        if (position >= 0) return layer.valueAt(position);
      }
      return undefined;
    };
  }

  /** The lowest layer first, so a later visit overrules an earlier one. Gives the number of visits. */
  async forEachCell(
    { layers, recent }: Omit<ColumnState, "stamp">,
    visit: (value: unknown, index: number) => void,
  ): Promise<number> {
    const all = await Promise.all(layers.map(([block]) => this.layer(block)));
    for (const layer of all) {
      await this.budget.pace(layer.count);
      layer.forEach(visit);
    }
    recent?.forEach(visit);
    return totalCountOf(all) + (recent?.size ?? 0);
  }

  /** By ordinal: only the cells that are the project's, and not the file's. */
  async overrides<Name extends ColumnName>(
    revision: Revision,
    name: Name,
  ): Promise<Map<number, NonNullable<EntityCells[Name]>>> {
    const cells = new Map<number, NonNullable<EntityCells[Name]>>();
    await this.forEachCell((await this.statesOf(revision, name))[1], (value, ordinal) =>
      isPresent(value) ? cells.set(ordinal, value as NonNullable<EntityCells[Name]>) : cells.delete(ordinal),
    );
    return cells;
  }

  async stateOfList(project: string, name: keyof ProjectCells): Promise<ColumnState> {
    return (await this.projectTable(project)).get(name) ?? NO_COLUMN;
  }

  /** One of a project's own columns. */
  async list<Name extends keyof ProjectCells>(project: string, name: Name): Promise<(ProjectCells[Name] | null)[]> {
    const state = await this.stateOfList(project, name);
    if (!state.stamp) return [];
    return this.cache.get(`list ${state.stamp} ${name}`, async () => {
      const items: unknown[] = [];
      await this.forEachCell(state, (value, index) => {
        while (items.length < index) items.push(null);
        items[index] = value ?? null;
      });
      return [items as (ProjectCells[Name] | null)[], items.length * (typeof items.at(-1) === "object" ? 300 : 16)];
    });
  }
}

/** Whether a revision is read as the building shows it, and not as its file states it. */
export const isShown = ({ key, modelKey }: Revision): boolean => key === modelKey;
