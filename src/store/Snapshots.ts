import { setImmediate as endOfTurn } from "node:timers/promises";
import { compareText, DatabaseError, groupBy, type RevisionKey } from "../base/index.js";
import { byModel, projectOf } from "../identity/index.js";
import { noAnswer } from "./connection/index.js";
import type { Database } from "./Database.js";
import { refuseNewerFormat } from "./migrate.js";
import type { LogState } from "./readings/index.js";
import type { Revision } from "./records.js";
import type { Token } from "./tokens.js";

export interface Project {
  id: string;
  /** Rises with each added link and ruling. */
  version: number;
  /** How many batches of edits it has had, and the number of the last that bears on rooms or links. */
  editVersion?: number;
  shapingEdit?: number;
  /** What the graph shows its edits for; see `graphStampOf`. */
  graphStamp?: string;
  /** What it was last settled for; see `stampOf`. */
  settledStamp?: string;
  /** Of what was last worked out for it, unless that was nothing. */
  settlementId?: string;
  /** SettlementSummary as JSON. */
  settlement?: string;
  /** Rises with each change to its requirement sets. Left out while it has none. */
  requirementsVersion?: number;
  /** What its requirements were last checked for; see `checkStampOf`. */
  checkedStamp?: string;
  /** Each model's current revision, in order of entity id. */
  revisions: Revision[];
}

/** The pointers of the whole store at one moment. */
export interface Snapshot {
  version: number;
  lastEvent: number;
  /** In order of id; only those that have a model. */
  projects: ReadonlyMap<string, Project>;
  /** By model id. */
  current: ReadonlyMap<string, Revision>;
  /** The same by key. */
  byKey: ReadonlyMap<RevisionKey, Revision>;
  /** The projects that have edits, by the keys of their current revisions. */
  edited: ReadonlyMap<RevisionKey, Project>;
  tokens: Token[];
  webhookIds: string[];
  readings: LogState;
}

/** Given the projects in order of id. */
export function snapshotOf(
  state: Omit<Snapshot, "projects" | "current" | "byKey" | "edited">,
  projects: Project[],
): Snapshot {
  const revisions = projects.flatMap((project) => project.revisions);
  const edited = projects.filter(({ editVersion }) => editVersion);
  return {
    ...state,
    projects: new Map(projects.map((project) => [project.id, project])),
    current: new Map(revisions.map((revision) => [revision.modelId, revision])),
    byKey: new Map(revisions.map((revision) => [revision.key, revision])),
    edited: new Map(edited.flatMap((project) => project.revisions.map(({ key }) => [key, project]))),
  };
}

interface Row {
  version: number;
  lastEvent: number;
  revisions: Revision[];
  projects: Omit<Project, "revisions">[];
  tokens: Token[];
  webhookIds: string[];
}

interface State extends LogState {
  format: number;
  version: number;
}

const STATE_TIMEOUT_MS = 3000;

/** Gives each request a snapshot that is no older than the request. While nothing changes, that costs one tiny read. */
export class Snapshots {
  private last: Snapshot | undefined;
  private reading: Promise<unknown> = Promise.resolve();
  private next: Promise<Snapshot> | undefined;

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

  /** After a change to one project that this process made. Where nothing else came between, that spares reading the pointers. */
  async after(
    change: Pick<Snapshot, "version" | "lastEvent">,
    id: string,
    fields: Partial<Project>,
  ): Promise<Snapshot> {
    const { last } = this;
    if (last?.version !== change.version - 1) return this.take();
    const projects = [...last.projects.values()].map((project) =>
      project.id === id ? { ...project, ...fields } : project,
    );
    this.last = snapshotOf({ ...last, ...change }, projects);
    return this.last;
  }

  /** Readings come far more often than anything else, and do not count as a version. */
  private withReadings(snapshot: Snapshot, readings: LogState): Snapshot {
    const { last, filed, epoch } = snapshot.readings;
    this.last =
      readings.last > last || readings.filed > filed || readings.epoch > epoch ? { ...snapshot, readings } : snapshot;
    return this.last;
  }

  private async readState(bookmarks?: string[]): Promise<State[]> {
    const timeoutMs = Math.min(STATE_TIMEOUT_MS, this.database.connection.timeoutMs);
    try {
      return await this.database.read<State>("store/state", {}, { bookmarks, timeoutMs, isInstant: !bookmarks });
    } catch (error) {
      // No request can ask for less than this. A Neo4j that is too slow for it is starting or overloaded.
      throw error instanceof DatabaseError && error.code === "TIMEOUT" ? noAnswer(error.cause) : error;
    }
  }

  private async read(bookmarks?: string[]): Promise<Snapshot> {
    const [state] = await this.readState(bookmarks);
    if (!state) throw new Error("The store has been emptied; start Plenum again to set it up.");
    refuseNewerFormat(state.format);
    const readings = { last: state.last, filed: state.filed, epoch: state.epoch };
    if (this.last && this.last.version >= state.version) return this.withReadings(this.last, readings);
    const { revisions, projects, ...rest } = (await this.database.write<Row>("store/snapshot"))[0] as Row;
    const held = groupBy(revisions.sort(byModel), (revision) => projectOf(revision.modelId));
    const listed = projects.filter(({ id }) => held.has(id)).sort((a, b) => compareText(a.id, b.id));
    this.last = snapshotOf(
      { ...rest, readings },
      listed.map((project) => ({ ...project, revisions: held.get(project.id) ?? [] })),
    );
    return this.last;
  }
}
