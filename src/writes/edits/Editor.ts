import { Reader, type Store } from "../../building/index.js";
import { addEditBatch, type NextBatch, type Project } from "../../store/index.js";
import { judgeEdits } from "./judgeEdits.js";

/** Works out a batch for a project as the reader sees it. With no `next`, nothing is stored. */
export type Planner<Result> = (project: Project | undefined) => Promise<{ next?: NextBatch; result: Result }>;

/** Stores batches of edits, each only if the project is still as it was when the batch was checked. */
export class Editor {
  /** By project. Batches that this process checked at the same time would only outdate each other. */
  private readonly queues = new Map<string, Promise<unknown>>();

  constructor(
    private readonly store: Store,
    private readonly onEdited: (project: string, isShaping: boolean) => void = () => {},
  ) {}

  /** The reader sees the batch afterwards. */
  commit<Result>(reader: Reader, id: string, plan: Planner<Result>): Promise<Result> {
    const ahead = this.queues.get(id);
    const done = ahead
      ? ahead.then(() => reader.refresh()).then(() => this.tryUntilStored(reader, id, plan))
      : this.tryUntilStored(reader, id, plan);
    const turn = done
      .catch(() => {})
      .then(() => this.queues.get(id) === turn && this.queues.delete(id)) as Promise<unknown>;
    this.queues.set(id, turn);
    return done;
  }

  private async tryUntilStored<Result>(reader: Reader, id: string, plan: Planner<Result>): Promise<Result> {
    const { database, snapshots, caches } = this.store;
    for (; ; await reader.refresh()) {
      const project = reader.project(id);
      const { next, result } = await plan(project);
      if (!project || !next || !(next.batch.corrections.length || next.batch.states.length)) return result;
      const log = await reader.editLogOf(project);
      const change = await addEditBatch(database, project, next);
      if (!change) continue;
      const editVersion = (project.editVersion ?? 0) + 1;
      caches.addEdits(id, log, editVersion - 1, [next.batch]);
      await reader.refresh(
        snapshots.after(change, id, { editVersion, ...(next.isShaping && { shapingEdit: editVersion }) }),
      );
      this.onEdited(id, next.isShaping);
      return result;
    }
  }

  /** To be called after an import: marks the edits that its file absorbs or contradicts. */
  async judge(id: string): Promise<void> {
    const { snapshots } = this.store;
    const reader = new Reader(this.store, await snapshots.take(), { write: false });
    await this.commit(reader, id, async (project) => ({
      next: project?.editVersion ? await judgeEdits(reader, project) : undefined,
      result: undefined,
    }));
  }
}
