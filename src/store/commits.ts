// A project's log. Each commit holds all that is needed to read the project as it was right after it.

import type { EntityKey } from "../base/index.js";
import type { BlockRow } from "./blocks.js";
import { countIn } from "./changeStore.js";
import { asUpkeep, type Run } from "./connection/index.js";
import type { Database } from "./Database.js";
import { beingErased } from "./drafts.js";
import { type ModelEvent, newEvent } from "./events.js";
import { type Commit, type CommitKind, type Project, projectAt } from "./records.js";

/** With the cells that it changed, as JSON, unless it is a checkpoint. */
export interface LoggedCommit {
  commit: Commit;
  cells?: string;
}

/** A project's newest commit, as its node holds it. */
export interface Head {
  project: string;
  id: string;
  commit: string;
  facts: string;
}

export const projectOfHead = ({ commit, facts }: Head, graphCommit?: number): Project =>
  projectAt(JSON.parse(commit), JSON.parse(facts), graphCommit);

export interface NextCommit extends LoggedCommit {
  /** The id of the commit that it was worked out on; empty for the first. */
  after: string;
  /** As JSON, if it changes them. */
  facts?: string;
  blocks: BlockRow[];
  events: Pick<ModelEvent, "kind" | "modelId" | "revisionNumber">[];
}

/** Stands in the index for the entities of a commit that has too many to list there. */
const MANY_ENTITIES = 0 as EntityKey;

export function commitRowOf({ commit, cells }: LoggedCommit) {
  const { project, number, id, kind, by = null, at, keys } = commit;
  return {
    row: { project, number, id, kind, by, time: Date.parse(at), commit: JSON.stringify(commit), cells: cells ?? null },
    keys: typeof keys === "string" ? [MANY_ENTITIES] : keys,
  };
}

/** Undefined if another writer came first. Deleting and pruning free room, so they go on when the disk is nearly full. */
export async function appendCommit(run: Run, next: NextCommit, writer = "") {
  const { commit, after, facts = null, blocks, events } = next;
  const { project, kind, at } = commit;
  const statement = kind === "DELETE" || kind === "PRUNE" ? asUpkeep("commits/append") : "commits/append";
  const parameters = { project, after, writer, facts, blocks, events: events.map((each) => newEvent({ ...each, at })) };
  return (await run<{ version: number; lastEvent: number }>(statement, { ...parameters, ...commitRowOf(next) }))[0];
}

/** Keeps other writers off a project for a while; null ends that. False if another has it. */
export async function reserveProject(database: Database, project: string, writer: string, ms: number | null) {
  const [row] = await database.write<Record<string, boolean>>("commits/reserve", { project, writer, ms });
  if (row?.isErasing) throw beingErased(project);
  return row?.isFree === true;
}

type CommitRow = { commit: string; cells?: string | null };
const commitsOf = (rows: CommitRow[]): Commit[] => rows.map(({ commit }) => JSON.parse(commit));

/** Each project's last commit up to an instant, if it has one. */
export const commitsAt = async (database: Database, projects: string[], time: number): Promise<Commit[]> =>
  commitsOf(await database.read<CommitRow>("commits/at", { projects, time }));

/** The commits numbered from `first` up to `last`. Null is any kind, or anybody. */
export interface CommitScope {
  first: number;
  last: number;
  kinds: CommitKind[] | null;
  by: string | null;
}

/** Reads one project's commits. */
export class CommitLog {
  constructor(
    private readonly database: Database,
    private readonly project: string,
  ) {}

  private read<Row = CommitRow>(statement: string, parameters: object): Promise<Row[]> {
    return this.database.read(`commits/${statement}`, { ...parameters, project: this.project });
  }

  /** From one number up to another, both included. */
  async range(first: number, last = first): Promise<LoggedCommit[]> {
    const rows = await this.read("range", { first, last });
    return rows.map(({ commit, cells }) => ({ commit: JSON.parse(commit), cells: cells ?? undefined }));
  }

  /** Of the last commit up to an instant, or 0. */
  async numberAt(time: number): Promise<number> {
    return (await commitsAt(this.database, [this.project], time))[0]?.number ?? 0;
  }

  async page(scope: CommitScope, newestFirst: boolean, limit: number): Promise<Commit[]> {
    return commitsOf(await this.read(newestFirst ? "newest-first" : "oldest-first", { ...scope, limit }));
  }

  async count(scope: CommitScope): Promise<number> {
    return countIn(await this.read("count", scope));
  }

  /** Those that list an entity, and those that have too many to tell. */
  async ofEntity(scope: CommitScope, key: EntityKey): Promise<Commit[]> {
    const [found] = await this.read<{ numbers: number[] }>("of-entity", { ...scope, keys: [key, MANY_ENTITIES] });
    return commitsOf(await this.read("by-number", { ...scope, numbers: found?.numbers ?? [] }));
  }
}
