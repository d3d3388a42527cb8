import { randomUUID } from "node:crypto";
import { projectOf } from "../identity/index.js";
import { countIn } from "./changeStore.js";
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

/** As its node holds it, short of its number. */
export const newEvent = (event: Omit<ModelEvent, "number" | "id">) => ({
  ...event,
  revisionNumber: event.revisionNumber ?? null,
  id: randomUUID(),
  project: projectOf(event.modelId),
});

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
  /** The last instant that counts, or null for now. */
  until: string | null;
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
