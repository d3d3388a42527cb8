import { type IncomingHttpHeaders, IncomingMessage } from "node:http";
import type { Duplex } from "node:stream";
import type { FastifyInstance } from "fastify";
import { type ExecutionArgs, type ExecutionResult, parse } from "graphql";
import { useServer } from "graphql-ws/use/ws";
import { WebSocketServer } from "ws";
import { type AnswerStream, failedAnswer, type StreamRequest, type Streams } from "../api/index.js";
import { InputError } from "../base/index.js";
import type { RouteTools } from "./routeTools.js";

const ASKS_TO_UPGRADE = Symbol("asks to upgrade");

/** Node would take every request with an Upgrade header from the routes, and Java's client sends one for HTTP/2 with each. */
export class WebSocketAwareRequest extends IncomingMessage {
  declare [ASKS_TO_UPGRADE]: boolean;

  get upgrade(): boolean {
    return this[ASKS_TO_UPGRADE] && (this.method === "CONNECT" || /^websocket$/i.test(this.headers.upgrade ?? ""));
  }

  set upgrade(asks: boolean) {
    this[ASKS_TO_UPGRADE] = asks;
  }
}

type SocketCaller = Awaited<ReturnType<RouteTools["admitSocket"]>>;

/** A browser cannot set a WebSocket's headers, so the token may come with the first message. Gateways nest it. */
function headersWith(headers: IncomingHttpHeaders, params: Record<string, unknown> = {}): IncomingHttpHeaders {
  const given = Object.entries({ ...params, ...(params.headers as object) }).find(
    ([name]) => name.toLowerCase() === "authorization",
  )?.[1];
  return typeof given === "string" ? { ...headers, authorization: given } : headers;
}

/** graphql-ws asks for a document to tell what kind of operation it has. `Streams` runs all kinds alike. */
const ANY_OPERATION = parse("subscription { __typename }");

/** As a generator would wait for its next answer before it could be stopped. */
function stoppable({ answers, stop }: AnswerStream): AsyncIterableIterator<ExecutionResult> {
  const iterator: AsyncIterableIterator<ExecutionResult> = {
    [Symbol.asyncIterator]: () => iterator,
    next: () => answers.next() as Promise<IteratorResult<ExecutionResult>>,
    async return() {
      stop();
      return { done: true, value: undefined };
    },
  };
  return iterator;
}

function socketServerFor(streams: Streams, { settings, admitSocket }: RouteTools): WebSocketServer {
  const server = new WebSocketServer({ noServer: true, maxPayload: settings.requestBytes });
  const callers = new WeakMap<object, SocketCaller>();
  useServer(
    {
      async onConnect(connection) {
        const caller = await admitSocket({
          url: connection.extra.request.url,
          headers: headersWith(connection.extra.request.headers, connection.connectionParams),
        }).catch((error) => {
          // A client tries again after this code, and after a refusal of its token too, in case it has a newer one by then.
          if (!(error instanceof InputError)) connection.extra.socket.close(1013, "Try again later");
        });
        return Boolean(caller && callers.set(connection, caller));
      },
      onSubscribe: (connection, _, request) =>
        ({ document: ANY_OPERATION, contextValue: { connection, request } }) as ExecutionArgs,
      async subscribe({ contextValue }) {
        const { connection, request } = contextValue as {
          connection: { subscriptions: object };
          request: StreamRequest;
        };
        const caller = callers.get(connection) as SocketCaller;
        try {
          const limit = settings.subscribers;
          if (Object.keys(connection.subscriptions).length > limit)
            throw new InputError(
              `A connection may have ${limit} operations at once (PLENUM_MAX_SUBSCRIBERS).`,
              "TOO_MANY_REQUESTS",
            );
          return stoppable(await streams.start(request, caller, await caller.session()));
        } catch (error) {
          return failedAnswer(error, caller.log) as ExecutionResult;
        }
      },
      // The errors are in their final form already.
      onNext: (_connection, _id, _request, _args, answer) => answer,
    },
    server,
  );
  return server;
}

export function serveWebSockets(app: FastifyInstance, tools: RouteTools, streamsByUrl: Map<string, Streams>): void {
  const servers = new Map([...streamsByUrl].map(([url, streams]) => [url, socketServerFor(streams, tools)]));
  const refuse = (socket: Duplex, status: string) =>
    socket.end(`HTTP/1.1 ${status}\r\nconnection: close\r\ncontent-length: 0\r\n\r\n`, () => socket.destroy());
  app.server.on("upgrade", (request, socket, head) => {
    socket.on("error", () => {});
    const server = servers.get(request.url?.split("?")[0] ?? "");
    if (!server) return refuse(socket, "404 Not Found");
    if (server.clients.size >= tools.settings.subscribers) return refuse(socket, "429 Too Many Requests");
    try {
      tools.screen(request.headers);
    } catch {
      return refuse(socket, "403 Forbidden");
    }
    server.handleUpgrade(request, socket, head, (client) => server.emit("connection", client, request));
  });
  app.addHook("preClose", async () => {
    for (const client of [...servers.values()].flatMap(({ clients }) => [...clients])) {
      client.close(1001, "Going away");
      setTimeout(() => client.terminate(), 1000).unref();
    }
  });
}
