import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { Limits } from "../base/index.js";
import type { DatabaseLogin, ModelEvent, Webhook, WebhookChange, WebhookState } from "../store/index.js";
import {
  claimWebhook,
  Database,
  HEARTBEAT_MS,
  isLost,
  listWebhooks,
  readEvents,
  Snapshots,
  updateWebhook,
} from "../store/index.js";
import { deliver } from "./deliver.js";

const LOOK_EVERY_MS = 500;
const LONGEST_PAUSE_MS = 3_600_000;
const PAGE = 100;

/** Sends each webhook its events in order. A webhook is one process's at a time, and waits for no other. */
export class WebhookSender {
  /** Its own, so that its statements are not counted as those of requests. */
  private readonly database: Database;
  private readonly snapshots: Snapshots;
  private readonly sender = randomUUID();
  private readonly sending = new Map<string, Promise<void>>();
  /** By webhook: up to which event there was nothing for it. */
  private readonly idleUpTo = new Map<string, number>();
  private readonly stopping = new AbortController();
  private readonly running: Promise<void>;

  constructor(
    login: DatabaseLogin,
    private readonly limits: Limits,
    private readonly report: (problem: unknown, webhook?: string) => void,
  ) {
    this.database = new Database(login);
    this.snapshots = new Snapshots(this.database);
    this.running = this.keepLooking();
  }

  /** A message under way is sent again by the next process. */
  async close(): Promise<void> {
    this.stopping.abort();
    await this.running;
    await Promise.all(this.sending.values());
    await this.database.close();
  }

  private async keepLooking(): Promise<void> {
    const { signal } = this.stopping;
    // The server reports by itself that the database is away.
    while (await sleep(LOOK_EVERY_MS, true, { signal, ref: false }).catch(() => false))
      await this.look().catch(() => {});
  }

  private async look(): Promise<void> {
    const { webhookIds, lastEvent } = await this.snapshots.take();
    const isWaiting = (id: string) => !this.sending.has(id) && (this.idleUpTo.get(id) ?? -1) < lastEvent;
    if (!webhookIds.some(isWaiting)) return;
    for (const webhook of (await listWebhooks(this.database)).filter(({ id }) => isWaiting(id))) {
      const isFree =
        !webhook.sender || webhook.sender === this.sender || isLost(webhook, this.limits.leaseSeconds * 1000);
      if (webhook.isGone) this.idleUpTo.set(webhook.id, Infinity);
      if (webhook.isGone || !webhook.isDue || !isFree) continue;
      const sent = this.sendAll(webhook, lastEvent).catch((error) => this.report(error, webhook.id));
      this.sending.set(
        webhook.id,
        sent.finally(() => this.sending.delete(webhook.id)),
      );
    }
  }

  private async sendAll(webhook: WebhookState, last: number): Promise<void> {
    const { database, sender } = this;
    const { id, project, kinds } = webhook;
    const after = Math.max(webhook.after, this.idleUpTo.get(id) ?? 0);
    const events = await readEvents(
      database,
      { projects: project ? [project] : null, kinds, last, until: null },
      after,
      PAGE,
    );
    if (!events.length) return void this.idleUpTo.set(id, last);
    if (!(await claimWebhook(database, webhook, sender))) return;
    const heartbeat = setInterval(() => updateWebhook(database, id, sender, {}).catch(() => {}), HEARTBEAT_MS).unref();
    try {
      let failures = webhook.failures ?? 0;
      for (const event of events) {
        if (!(await this.send(webhook, event, failures))) return;
        failures = 0;
      }
    } finally {
      clearInterval(heartbeat);
      await updateWebhook(database, id, sender, { sender: null });
    }
  }

  /** False if the next event must wait. */
  private async send(webhook: Webhook, event: ModelEvent, failures: number): Promise<boolean> {
    const { signal } = this.stopping;
    const { failure, isGone, retryAfterMs = 0 } = await deliver(webhook, event, signal);
    const update = (fields: WebhookChange, pause?: number) =>
      updateWebhook(this.database, webhook.id, this.sender, fields, pause);
    if (!failure) return update({ after: event.number, failures: null, lastFailure: null });
    if (signal.aborted) return false;
    const pause = Math.max(1000 * 2 ** failures * (1 + Math.random() / 4), retryAfterMs);
    await update(
      { failures: failures + 1, lastFailure: failure, isGone: isGone || null },
      Math.min(LONGEST_PAUSE_MS, pause),
    );
    this.report(failure, webhook.id);
    return false;
  }
}
