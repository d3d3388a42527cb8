// GraphQL over server-sent events, as graphql-sse has it: one operation for each connection.

import type { OutgoingHttpHeaders, ServerResponse } from "node:http";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import type { AnswerStream, StreamRequest, Streams } from "../api/index.js";
import { InputError } from "../base/index.js";
import type { RouteTools } from "./routeTools.js";

/** Proxies close a connection that seems idle. */
const PING_MS = 12_000;
/** A client that takes nothing for this long is gone. */
const STALL_MS = 60_000;

function streamRequestOf({ method, query, body }: FastifyRequest): StreamRequest {
  const given = ((method === "GET" ? query : body) ?? {}) as Record<string, unknown>;
  let { variables } = given;
  try {
    if (typeof variables === "string") variables = JSON.parse(variables || "null");
  } catch {
    throw new InputError("`variables` must be a JSON object.");
  }
  if (typeof given.query !== "string" || (variables != null && typeof variables !== "object"))
    throw new InputError("`query` must be a text, and `variables` an object.");
  return {
    query: given.query,
    variables: variables as StreamRequest["variables"],
    operationName: typeof given.operationName === "string" ? given.operationName : undefined,
  };
}

/** A request that cannot run has none. */
function kindOfOperation(streams: Streams, request: FastifyRequest): string | undefined {
  try {
    return streams.prepare(streamRequestOf(request)).operation.operation;
  } catch {
    return undefined;
  }
}

async function sendAll(response: ServerResponse, { answers }: AnswerStream): Promise<void> {
  // The next answer is made only once this one is on its way, so a slow client gets newer ones and no queue.
  const send = (text: string) =>
    response.write(text) ||
    new Promise<void>((resolve) => {
      const done = () => {
        response.off("drain", done).off("close", done);
        resolve();
      };
      if (response.destroyed) resolve();
      else response.on("drain", done).on("close", done);
    });
  const ping = setInterval(() => response.writableNeedDrain || response.write(":\n\n"), PING_MS);
  try {
    await send(":\n\n");
    for await (const answer of answers) await send(`event: next\ndata: ${JSON.stringify(answer)}\n\n`);
    response.end("event: complete\ndata:\n\n");
  } finally {
    clearInterval(ping);
  }
}

/** Gives a function that takes over a request that asks for a stream, and tells whether it did. */
export function eventStreamer(app: FastifyInstance, { sessionOf, streamCallerOf }: RouteTools, streams: Streams) {
  const open = new Set<ServerResponse>();
  // With no `complete`, a client connects again, and so goes on with the next server.
  app.addHook("preClose", async () => {
    for (const response of open) response.destroy();
  });
  return async (request: FastifyRequest, reply: FastifyReply): Promise<boolean> => {
    const accepted = request.headers.accept ?? "";
    if (!/text\/event-stream/i.test(accepted)) return false;
    const kind = kindOfOperation(streams, request);
    // Many clients accept both, and get a stream only for a subscription.
    if (kind !== "subscription" && /json|\*/i.test(accepted)) return false;
    if (kind === "mutation" && request.method === "GET") throw new InputError("A mutation must be sent with POST.");
    const stream = await streams.start(streamRequestOf(request), streamCallerOf(request), sessionOf(request));
    const response = reply.hijack().raw;
    if (response.destroyed) stream.stop();
    open.add(response);
    response.on("close", () => {
      open.delete(response);
      stream.stop();
    });
    response.setTimeout(STALL_MS, () => response.destroy());
    const headers = {
      "content-type": "text/event-stream; charset=utf-8",
      "cache-control": "no-cache",
      "x-accel-buffering": "no",
    };
    response.writeHead(200, { ...(reply.getHeaders() as OutgoingHttpHeaders), ...headers });
    sendAll(response, stream).catch(() => response.destroy());
    return true;
  };
}
