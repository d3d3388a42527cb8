import { projectOf } from "../identity/index.js";
import { countIn } from "./changeStore.js";
import type { Database, Run } from "./Database.js";

export type ModelEventKind = "REVISED" | "DELETED" | "EDITED" | "SETTLED";

export interface ModelEvent {
  /** Given under the store's lock, so events become visible in this order and a poller misses none. */
  number: number;
  kind: ModelEventKind;
  at: string;
  modelId: string;
  revisionNumber?: number;
}

export const addEvent = (run: Run, { kind, at, modelId, revisionNumber }: Omit<ModelEvent, "number">) =>
  run("events/add", { kind, at, modelId, project: projectOf(modelId), revisionNumber: revisionNumber ?? null });

/** `projects` is null for all. */
export interface EventScope {
  projects: string[] | null;
  kinds: ModelEventKind[];
  last: number;
}

export async function readEvents(
  database: Database,
  scope: EventScope,
  after: number,
  limit: number,
): Promise<ModelEvent[]> {
  return (await database.read<{ event: ModelEvent }>("events/page", { ...scope, after, limit })).map(
    ({ event }) => event,
  );
}

export const countEvents = async (database: Database, scope: EventScope): Promise<number> =>
  countIn(await database.read("events/count", { ...scope }));
