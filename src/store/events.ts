import { randomUUID } from "node:crypto";
import { projectOf } from "../identity/index.js";
import { countIn } from "./changeStore.js";
import type { Run } from "./connection/index.js";
import type { Database } from "./Database.js";

export type ModelEventKind = "REVISED" | "DELETED" | "EDITED" | "SETTLED";

export interface ModelEvent {
  /** Given under the store's lock, so events become visible in this order and a poller misses none. */
  number: number;
  /** What its cursor holds, since the number tells how busy other projects are. Earlier releases gave none. */
  id?: string;
  kind: ModelEventKind;
  at: string;
  modelId: string;
  revisionNumber?: number;
}

export const restoreEvent = (run: Run, { id, kind, at, modelId, revisionNumber }: Omit<ModelEvent, "number">) =>
  run("events/add", {
    id: id ?? null,
    kind,
    at,
    modelId,
    project: projectOf(modelId),
    revisionNumber: revisionNumber ?? null,
  });

export const addEvent = (run: Run, event: Omit<ModelEvent, "number" | "id">) =>
  restoreEvent(run, { ...event, id: randomUUID() });

/** By its id or its number. */
export async function findEvent(database: Database, name: string | number): Promise<ModelEvent | undefined> {
  const [statement, parameters] =
    typeof name === "string" ? ["events/by-id", { id: name }] : ["events/by-number", { number: name }];
  return (await database.read<{ event: ModelEvent }>(statement, parameters))[0]?.event;
}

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
