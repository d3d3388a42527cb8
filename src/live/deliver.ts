// One message, by the Standard Webhooks specification.

import { createHmac } from "node:crypto";
import { request as httpRequest } from "node:http";
import { request as httpsRequest } from "node:https";
import { projectOf } from "../identity/index.js";
import { cursorOfEvent } from "../search/index.js";
import type { ModelEvent, Webhook } from "../store/index.js";

export interface Delivery {
  /** Undefined once the receiver has taken it. */
  failure?: string;
  isGone?: boolean;
  /** What the receiver asked for. */
  retryAfterMs?: number;
}

const TIMEOUT_MS = 15_000;

function messageOf(webhook: Webhook, event: ModelEvent): { body: string; headers: Record<string, string> } {
  const { kind, at, modelId, revisionNumber = null } = event;
  const data = { kind, project: projectOf(modelId), modelId, revisionNumber, cursor: cursorOfEvent(event) };
  const body = JSON.stringify({ type: `model.${kind.toLowerCase()}`, timestamp: at, data });
  // It is the same at each try, so that a receiver can tell a repeat.
  const id = `msg_${webhook.id}_${event.id ?? event.number}`;
  const timestamp = String(Math.floor(Date.now() / 1000));
  const key = Buffer.from(webhook.secret.replace("whsec_", ""), "base64");
  const signature = createHmac("sha256", key).update(`${id}.${timestamp}.${body}`).digest("base64");
  const headers = {
    "content-type": "application/json",
    "user-agent": "Plenum",
    "webhook-id": id,
    "webhook-timestamp": timestamp,
    "webhook-signature": `v1,${signature}`,
  };
  return { body, headers };
}

function deliveryOf(status: number, retryAfter = ""): Delivery {
  if (status >= 200 && status < 300) return {};
  const retryAfterMs = /^\d+$/.test(retryAfter)
    ? Number(retryAfter) * 1000
    : Date.parse(retryAfter) - Date.now() || undefined;
  const failure = `it answered ${status}${status >= 300 && status < 400 ? ", and redirects are not followed" : ""}`;
  return { failure, isGone: status === 410, retryAfterMs };
}

export function deliver(webhook: Webhook, event: ModelEvent, signal: AbortSignal): Promise<Delivery> {
  const { body, headers } = messageOf(webhook, event);
  return new Promise((resolve) => {
    const request = (webhook.url.startsWith("https") ? httpsRequest : httpRequest)(
      webhook.url,
      { method: "POST", headers, signal, agent: false },
      (response) => {
        resolve(deliveryOf(response.statusCode ?? 0, response.headers["retry-after"]));
        response.destroy();
      },
    );
    const timer = setTimeout(() => request.destroy(new Error(`no answer in ${TIMEOUT_MS / 1000} s`)), TIMEOUT_MS);
    request.on("error", ({ message }) => resolve({ failure: message })).on("close", () => clearTimeout(timer));
    request.end(body);
  });
}
