import { setImmediate as endOfTurn } from "node:timers/promises";
import { LRUCache } from "lru-cache";
import { compareText, DatabaseError, type RevisionKey } from "../base/index.js";
import { readBlocks } from "./blocks.js";
import { commitsAt, type Head, projectOfHead } from "./commits.js";
import { noAnswer } from "./connection/index.js";
import type { Database } from "./Database.js";
import { refuseNewerFormat } from "./migrate.js";
import type { LogState } from "./readings/index.js";
import { type Commit, emptyProject, type HistoryStart, type Project, projectAt, type Revision } from "./records.js";
import type { Token } from "./tokens.js";

/** The whole store at one instant: a commit of each project. */
export interface Snapshot {
  version: number;
  lastEvent: number;
  /** In order of id; also those that have no model. */
  projects: ReadonlyMap<string, Project>;
  /** Each model's current revision, by its id. */
  current: ReadonlyMap<string, Revision>;
  /** The same by key. */
  byKey: ReadonlyMap<RevisionKey, Revision>;
  tokens: Token[];
  webhookIds: string[];
  readings: LogState;
  /** Set if it is of the past. `unkept` are the projects whose history does not reach back so far. */
  past?: { time: number; unkept: ReadonlyMap<string, HistoryStart> };
}

export function snapshotOf(state: Omit<Snapshot, "projects" | "current" | "byKey">, projects: Project[]): Snapshot {
  const revisions = projects.flatMap((project) => project.revisions);
  return {
    ...state,
    projects: new Map(projects.sort((a, b) => compareText(a.id, b.id)).map((project) => [project.id, project])),
    current: new Map(revisions.map((revision) => [revision.modelId, revision])),
    byKey: new Map(revisions.map((revision) => [revision.key, revision])),
  };
}

export const snapshotWith = (snapshot: Snapshot, project: Project): Snapshot =>
  snapshotOf(snapshot, [...new Map(snapshot.projects).set(project.id, project).values()]);

interface Row extends Pick<Snapshot, "version" | "lastEvent" | "tokens" | "webhookIds"> {
  heads: (Head & { graphCommit: number })[];
}

export interface StoreState extends LogState {
  format: number;
  version: number;
  isRestoring: boolean | null;
  /** Set while nodes of an earlier format are still to be deleted. */
  hasLeftovers: boolean | null;
}

const STATE_TIMEOUT_MS = 3000;

/** Gives each request a snapshot that is no older than the request. While nothing changes, that costs one tiny read. */
export class Snapshots {
  private last: Snapshot | undefined;
  private reading: Promise<unknown> = Promise.resolve();
  private next: Promise<Snapshot> | undefined;
  /** By a project's first commit and an instant. The past does not change. */
  private readonly pastProjects = new LRUCache<string, Project>({
    maxSize: 5000,
    sizeCalculation: ({ facts }) => 1 + facts.models.length,
  });

  constructor(private readonly database: Database) {}

  /** Only after a `take` has succeeded. */
  lastSeen(): Snapshot {
    return this.last as Snapshot;
  }

  take(bookmarks?: string[]): Promise<Snapshot> {
    if (bookmarks) return this.read(bookmarks);
    // Requests that come during a read share the one after it: the read under way may be too old for them.
    // It waits for the end of the turn, so that all which came in together share it too.
    this.next ??= this.reading
      .then(() => endOfTurn())
      .then(() => {
        this.next = undefined;
        const read = this.read();
        this.reading = read.catch(() => {});
        return read;
      });
    return this.next;
  }

  /** After a commit that this process made. Where nothing else came between, that spares reading the pointers. */
  async after(change: Pick<Snapshot, "version" | "lastEvent">, project: Project): Promise<Snapshot> {
    const { last } = this;
    if (last?.version !== change.version - 1) return this.take();
    const graphCommit = last.projects.get(project.id)?.graphCommit ?? 0;
    this.last = snapshotWith({ ...last, ...change }, { ...project, graphCommit });
    return this.last;
  }

  /** Some projects of a snapshot as they were at an instant. Tokens and readings stay today's. */
  async asOf(today: Snapshot, time: number, projects: Project[]): Promise<Snapshot> {
    const unkept = new Map<string, HistoryStart>();
    const [found, wanted]: [Project[], Project[]] = [[], []];
    const nameOf = ({ origin }: Commit) => `${origin} ${time}`;
    for (const project of projects) {
      const { historyStart } = project.facts;
      const known = Date.parse(project.commit.at) <= time ? project : this.pastProjects.get(nameOf(project.commit));
      if (historyStart && time < Date.parse(historyStart.at)) unkept.set(project.id, historyStart);
      else if (known) found.push(known);
      else wanted.push(project);
    }
    const ids = wanted.map(({ id }) => id);
    const commits = ids.length ? await commitsAt(this.database, ids, time) : [];
    const names = commits.map((commit) => commit.facts);
    const facts = await readBlocks(this.database, names);
    const read = new Map(commits.map((each, at) => [each.project, projectAt(each, JSON.parse(String(facts[at])))]));
    for (const { id, commit } of wanted) {
      const project = read.get(id) ?? emptyProject(id);
      this.pastProjects.set(nameOf(commit), project);
      found.push(project);
    }
    const then = found.map((project) => pastOf(today.projects.get(project.id) as Project, project));
    return snapshotOf({ ...today, past: { time, unkept } }, then);
  }

  /** Readings come far more often than anything else, and do not count as a version. */
  private withReadings(snapshot: Snapshot, readings: LogState): Snapshot {
    const { last, filed, epoch } = snapshot.readings;
    this.last =
      readings.last > last || readings.filed > filed || readings.epoch > epoch ? { ...snapshot, readings } : snapshot;
    return this.last;
  }

  private async readState(bookmarks?: string[]): Promise<StoreState[]> {
    const timeoutMs = Math.min(STATE_TIMEOUT_MS, this.database.connection.timeoutMs);
    try {
      return await this.database.read<StoreState>("store/state", {}, { bookmarks, timeoutMs, isInstant: !bookmarks });
    } catch (error) {
      // No request can ask for less than this. A Neo4j that is too slow for it is starting or overloaded.
      throw error instanceof DatabaseError && error.code === "TIMEOUT" ? noAnswer(error.cause) : error;
    }
  }

  private async read(bookmarks?: string[]): Promise<Snapshot> {
    const [state] = await this.readState(bookmarks);
    if (!state) throw new Error("The store has been emptied; start Plenum again to set it up.");
    refuseNewerFormat(state.format);
    if (state.isRestoring)
      throw new DatabaseError(
        "STORE_UNUSABLE",
        "A restore into this store has not finished. Wait for it, or run `plenum restore` again.",
      );
    const readings = { last: state.last, filed: state.filed, epoch: state.epoch };
    if (this.last && this.last.version >= state.version) return this.withReadings(this.last, readings);
    const { heads, ...rest } = (await this.database.write<Row>("store/snapshot"))[0] as Row;
    const projects = heads.map(({ graphCommit, ...head }) => {
      const known = this.last?.projects.get(head.project);
      return known?.commit.id === head.id ? { ...known, graphCommit } : projectOfHead(head, graphCommit);
    });
    this.last = snapshotOf({ ...rest, readings }, projects);
    return this.last;
  }
}

/** An earlier state of a project, which knows what has been pruned since. */
export const pastOf = (today: Project, { commit, facts }: Pick<Project, "commit" | "facts">): Project =>
  projectAt(commit, { ...facts, historyStart: today.facts.historyStart });
