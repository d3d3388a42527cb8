import { setTimeout as sleep } from "node:timers/promises";
import type { EntityKey } from "../../base/index.js";
import type { ProjectView, Reader, Store } from "../../building/index.js";
import { differencesBetween, incoming, keysDiffering, viewOfProject } from "../../building/index.js";
import type { Commit, Database, Project, Run } from "../../store/index.js";
import { appendCommit, HEARTBEAT_MS, publishDrafts, randomName, reserveProject } from "../../store/index.js";
import { CommitDraft, type CommitHeading, type PreparedCommit } from "./CommitDraft.js";

/** Changes a draft. It may be run again, on a newer state of the project. */
export type Planner<Result> = (draft: CommitDraft) => Promise<Result>;

/** What the plan gave, and the commit unless it changed nothing. */
type Committed<Result> = Promise<[Result, Commit | undefined]>;

/** A reservation is renewed while its writer lives, so this is how long a crash keeps the others waiting. */
const RESERVED_MS = 10_000;

/** Works out what a commit changes in the building, and marks the elements that asset systems must read again. */
export async function prepareCommit(database: Database, draft: CommitDraft): Promise<PreparedCommit> {
  const { before } = draft;
  const after = draft.state();
  const [{ own, all }, wasThere] = await Promise.all([differencesBetween(before, after), before.presence()]);
  const known = own.filter(wasThere);
  if (known.length) {
    const kindOf = await before.kinds();
    const named = known.filter((key) => kindOf(key) !== "Element");
    for (const key of known.concat(await keysShowingNames(before, after, named)))
      if (kindOf(key) === "Element") draft.setEntityCell(key, "changedIn", draft.number);
  }
  return draft.prepare(database, all);
}

/** An element shows the names of its type, its places and its systems. Gives those of which one of `changed` was renamed. */
async function keysShowingNames(before: ProjectView, after: ProjectView, changed: EntityKey[]): Promise<EntityKey[]> {
  if (!changed.length) return [];
  const [isChanged, isThere] = [new Set(changed), await after.presence()];
  const withOtherName = await keysDiffering([before, after], ["field name", "field longName"]);
  const renamed = withOtherName.filter((key) => isChanged.has(key) && isThere(key));
  if (!renamed.length) return [];
  const [kindOf, places] = await Promise.all([after.kinds(), after.places()]);
  const linkedTo = (key: EntityKey) => incoming(after.reader, key, kindOf(key) === "System" ? "groups" : "type");
  const linked = await Promise.all(renamed.map(linkedTo));
  const locations = renamed.filter((key) => places.has(key));
  return linked.flat().concat(locations.length ? await after.contentsOf(locations) : []);
}

/** Within a transaction. Undefined, with nothing else done, if another writer came first. */
export async function storeCommit(run: Run, { next, prefixes, steps }: PreparedCommit, writer?: string) {
  const change = await appendCommit(run, next, writer);
  if (!change) return undefined;
  await publishDrafts(run, prefixes);
  for (const step of steps) await step(run);
  return change;
}

/** Appends commits, each only if its project is still as it was when the commit was worked out. */
export class Committer {
  /** By project. Commits that this process worked out at the same time would only outdate each other. */
  private readonly queues = new Map<string, Promise<unknown>>();

  constructor(
    private readonly store: Store,
    private readonly onCommitted: (project: Project) => void = () => {},
  ) {}

  /** Nothing is stored if the plan changes nothing. The reader sees the commit afterwards. */
  commit<Result>(reader: Reader, id: string, heading: CommitHeading, plan: Planner<Result>): Committed<Result> {
    const ahead = this.queues.get(id);
    const work = () => this.tryUntilStored(reader, id, heading, plan);
    const done = ahead ? ahead.then(() => reader.refresh()).then(work) : work();
    const turn: Promise<unknown> = done
      .catch(() => {})
      .then(() => this.queues.get(id) === turn && this.queues.delete(id));
    this.queues.set(id, turn);
    return done;
  }

  /** One that has lost to another process reserves the project, or a long plan would lose to short ones for ever. */
  private async tryUntilStored<Result>(
    reader: Reader,
    id: string,
    heading: CommitHeading,
    plan: Planner<Result>,
  ): Committed<Result> {
    const { database } = this.store;
    const writer = randomName();
    const reserve = (ms: number | null = RESERVED_MS) => reserveProject(database, id, writer, ms);
    let renewing: NodeJS.Timeout | undefined;
    let renewal: Promise<unknown> | undefined;
    try {
      for (; ; await reader.refresh()) {
        const draft = await CommitDraft.on(viewOfProject(reader, reader.projectOrEmpty(id)), heading);
        const result = await plan(draft);
        if (!draft.isNeeded) return [result, undefined];
        const commit = await this.tryToStore(reader, await prepareCommit(database, draft), writer);
        if (commit) return [result, commit];
        while (!(await reserve())) await sleep(5 + 20 * Math.random());
        renewing ??= setInterval(() => {
          renewal = reserve().catch(() => {});
        }, HEARTBEAT_MS).unref();
      }
    } finally {
      clearInterval(renewing);
      await renewal;
      if (renewing) await reserve(null).catch(() => {});
    }
  }

  private async tryToStore(reader: Reader, prepared: PreparedCommit, writer: string): Promise<Commit | undefined> {
    const { database, snapshots, caches } = this.store;
    const { project, table, prefixes, steps } = prepared;
    const store = (run: Run) => storeCommit(run, prepared, writer);
    const change = await (prefixes.length || steps.length
      ? database.transaction(store)
      : store(database.write.bind(database)));
    if (!change) return undefined;
    caches.newestTables.set(project.id, { commit: project.commit, table });
    this.onCommitted(project);
    await reader.refresh(snapshots.after(change, project));
    return project.commit;
  }
}
