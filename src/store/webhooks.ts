import { randomBytes } from "node:crypto";
import { changeStore, countIn } from "./changeStore.js";
import type { Run } from "./connection/index.js";
import type { Database } from "./Database.js";
import type { ModelEventKind } from "./events.js";
import { type Holder, thisProcess } from "./heartbeat.js";

export interface Webhook {
  id: string;
  url: string;
  /** As Standard Webhooks spells it. It signs each message, so it cannot be stored as a hash. */
  secret: string;
  /** Left out for all. */
  project?: string;
  kinds: ModelEventKind[];
  createdAt: string;
  /** The number of the last event that was delivered. */
  after: number;
  /** Set once the receiver has answered 410. */
  isGone?: boolean;
}

/** With how its deliveries stand. */
export interface WebhookState extends Webhook, Holder {
  /** Set while a process is sending. */
  sender?: string;
  isDue: boolean;
  /** Of the event that is next. */
  failures?: number;
  lastFailure?: string;
}

export const writeWebhook = (run: Run, webhook: Omit<Webhook, "after">) => run("webhooks/create", { webhook });

export async function addWebhook(
  database: Database,
  wanted: Pick<Webhook, "url" | "project" | "kinds">,
): Promise<Omit<Webhook, "after">> {
  const webhook = {
    ...wanted,
    id: randomBytes(6).toString("hex"),
    secret: `whsec_${randomBytes(32).toString("base64")}`,
    createdAt: new Date().toISOString(),
  };
  await changeStore(database, (run) => writeWebhook(run, webhook));
  return webhook;
}

export const removeWebhook = async (database: Database, id: string): Promise<boolean> =>
  countIn(await changeStore(database, (run) => run("webhooks/remove", { id }))) > 0;

export const listWebhooks = async (database: Database): Promise<WebhookState[]> =>
  (await database.read<{ webhook: WebhookState }>("webhooks/list")).map(({ webhook }) => webhook);

/** False if it is no longer as it was listed. */
export const claimWebhook = async (
  database: Database,
  { id, after, sender: former = "" }: WebhookState,
  sender: string,
): Promise<boolean> =>
  countIn(await database.write("webhooks/claim", { id, after, former, sender, ...thisProcess() })) > 0;

export type WebhookChange = {
  [Field in "after" | "failures" | "lastFailure" | "isGone" | "sender"]?: WebhookState[Field] | null;
};

/** False if the webhook was removed, or another process has taken it over. */
export const updateWebhook = async (
  database: Database,
  id: string,
  sender: string,
  fields: WebhookChange,
  pause: number | null = null,
): Promise<boolean> => countIn(await database.write("webhooks/update", { id, sender, fields, pause })) > 0;
