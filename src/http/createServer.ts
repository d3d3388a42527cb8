import { randomUUID } from "node:crypto";
import type { IncomingMessage } from "node:http";
import fastifyCors from "@fastify/cors";
import fastifyRateLimit from "@fastify/rate-limit";
import Fastify, { type FastifyBaseLogger, type FastifyInstance, type FastifyRequest, LogController } from "fastify";
import type { Session, Sessions } from "../access/index.js";
import { parseInstant, type StreamCaller } from "../api/index.js";
import { Budget, InputError, quoted, unique } from "../base/index.js";
import { headersWithDownloadToken } from "./downloadCookie.js";
import { addEditRoutes } from "./editRoutes.js";
import { replyWithError } from "./errorReplies.js";
import { addExplorerRoutes } from "./explorerRoutes.js";
import { addExportRoutes } from "./exportRoutes.js";
import { type Caller, Gate, type GateOptions } from "./Gate.js";
import { addGraphqlRoute } from "./graphqlRoute.js";
import { createMetrics } from "./metrics.js";
import { addModelRoutes } from "./modelRoutes.js";
import { addReadingRoutes } from "./readingRoutes.js";
import { addRequirementRoutes } from "./requirementRoutes.js";
import { AS_OF_HEADER, BOOKMARK_HEADER, NOTICES_HEADER, type RouteTools } from "./routeTools.js";
import { addShapeRoutes } from "./shapeRoutes.js";
import { serveWebSockets, WebSocketAwareRequest } from "./webSockets.js";

export interface ServerOptions extends GateOptions {
  /** Serves /subgraph too, with this before every name. */
  prefix?: string;
}

function bookmarksOf(request: FastifyRequest): string[] | undefined {
  const header = String(request.headers[BOOKMARK_HEADER] ?? "");
  if (header && !/^FB:[\w+/=]{1,500}( FB:[\w+/=]{1,500}){0,63}$/.test(header))
    throw new InputError("Plenum-Bookmark must be sent back as it was received.");
  return header ? header.split(" ") : undefined;
}

/** The instant that a request wants to read, unless that is now. A gateway can pass the header on. */
function pastTimeOf({ url = "", headers }: Pick<IncomingMessage, "url" | "headers">): number | undefined {
  const inAddress = url.includes("asOf") ? new URLSearchParams(url.slice(url.indexOf("?") + 1)).getAll("asOf") : [];
  const [text, ...others] = unique([...inAddress, headers[AS_OF_HEADER] ?? []].flat());
  if (text === undefined) return undefined;
  if (others.length) throw new InputError("`asOf` is given more than once, with different values.");
  // In an address, the plus of an offset arrives as a space.
  const time = text.length < 100 ? parseInstant(text.replace(/ (?=\d\d:?\d\d$)/, "+")) : undefined;
  if (time === undefined)
    throw new InputError(
      `\`asOf\` must be an instant with an offset, such as 2026-03-01T00:00:00Z; got ${quoted(text)}.`,
    );
  return time;
}

/** The server, not yet listening. */
export async function createServer(sessions: Sessions, options: ServerOptions): Promise<FastifyInstance> {
  const { settings, logger } = sessions;
  const gate = new Gate(settings, options);
  gate.checkMayListen(await sessions.snapshot());
  if (settings.jwt && !settings.jwt.projectsClaim)
    logger.warn(
      "A JWT with no claim plenum_projects may reach every project, and identity providers drop a claim that is empty. Set PLENUM_JWT_PROJECTS_CLAIM.",
    );
  const metrics = createMetrics(sessions);
  const admitted = new WeakMap<FastifyRequest, { caller: Caller; session: Session }>();
  const streamCaller = (caller: Caller, log: StreamCaller["log"]): StreamCaller => ({
    hub: sessions.hub,
    log,
    expiresAt: caller.expiresAt,
    rightsText: JSON.stringify(caller.projects ?? null),
    check: (snapshot) => gate.confirm(caller, snapshot),
    open(snapshot) {
      gate.confirm(caller, snapshot);
      return sessions.open(snapshot, caller);
    },
  });
  const tools: RouteTools = {
    streamCallerOf: (request) => streamCaller(admitted.get(request)?.caller as Caller, request.log),
    async admitSocket({ url, headers }) {
      const time = pastTimeOf({ url, headers });
      const rights = await gate.admit({ headers }, await sessions.snapshot());
      const caller = streamCaller(rights, logger);
      async function session(): Promise<Session> {
        const snapshot = await sessions.snapshot();
        caller.check(snapshot);
        return time === undefined ? caller.open(snapshot) : sessions.openAsOf(snapshot, time, rights);
      }
      return { ...caller, session };
    },
    screen: (headers) => gate.screen({ headers }, sessions.lastSnapshot()),
    settings,
    logger,
    sessionOf: (request) => admitted.get(request)?.session as Session,
    sendBookmark: async (reply) => void reply.header(BOOKMARK_HEADER, (await sessions.bookmarks()).join(" ")),
  };

  const app = Fastify({
    loggerInstance: logger as FastifyBaseLogger,
    logController: new LogController({ disableRequestLogging: true }),
    bodyLimit: settings.requestBytes,
    http: { IncomingMessage: WebSocketAwareRequest },
    trustProxy: (_address, hop) => hop < settings.trustedProxies,
    routerOptions: { maxParamLength: 2000 },
    frameworkErrors: replyWithError,
    genReqId: ({ headers }) => /^[\w.-]{1,100}$/.exec(String(headers["x-request-id"] ?? ""))?.[0] ?? randomUUID(),
  });
  app.setErrorHandler(replyWithError);
  app.setNotFoundHandler((request, reply) =>
    replyWithError(new InputError("There is no such route.", "NOT_FOUND"), request, reply),
  );
  app.addHook("onRequest", (request, reply, done) => {
    reply.header("x-request-id", request.id).header("x-content-type-options", "nosniff");
    done();
  });
  app.addHook("onResponse", (request, reply, done) => {
    const { method, routeOptions } = request;
    const [status, ms] = [reply.statusCode, reply.elapsedTime];
    metrics.requests.observe({ method, route: routeOptions.url ?? "none", status }, ms / 1000);
    // No header and no query string is logged: either may hold a secret.
    request.log.info(
      {
        method,
        path: request.url.split("?")[0],
        status,
        ms: Math.round(ms),
        caller: admitted.get(request)?.caller.name,
      },
      "request",
    );
    // A connection that was busy when the server began to close would otherwise be kept alive, and hold it up.
    if (!app.server.listening) setImmediate(() => app.server.closeIdleConnections());
    done();
  });
  if (settings.corsOrigins.length) {
    await app.register(fastifyCors, {
      origin: settings.corsOrigins,
      methods: ["GET", "POST", "PUT", "DELETE"],
      exposedHeaders: [BOOKMARK_HEADER, NOTICES_HEADER, "x-request-id", "content-disposition"],
    });
  }
  await app.register(fastifyRateLimit, {
    global: false,
    max: settings.requestsPerMinute,
    timeWindow: 60_000,
    errorResponseBuilder: () =>
      new InputError(
        `More than ${settings.requestsPerMinute} requests in a minute (PLENUM_MAX_REQUESTS_PER_MINUTE).`,
        "TOO_MANY_REQUESTS",
      ),
  });

  app.register(async (open) => {
    open.addHook("onRequest", async (request) => gate.screen(request, sessions.lastSnapshot()));
    open.get("/health", async () => ({ status: "alive" }));
    open.get("/ready", async () => {
      await sessions.snapshot();
      return { status: "ready" };
    });
    addExplorerRoutes(open);
  });

  await app.register(async (guarded) => {
    guarded.addHook("onRequest", guarded.rateLimit());
    guarded.addHook("onRequest", async (request, reply) => {
      const budget = new Budget();
      reply.raw.once("close", () => reply.raw.writableFinished || budget.clientLeft());
      // Metrics matter most while the database is away, so they go by the tokens last seen.
      const taking = sessions.snapshot(bookmarksOf(request));
      const snapshot = await (request.routeOptions.url === "/metrics"
        ? taking.catch(() => sessions.lastSnapshot())
        : taking);
      const caller = await gate.admit({ headers: headersWithDownloadToken(request) }, snapshot);
      const time = pastTimeOf(request.raw);
      const session =
        time === undefined
          ? sessions.open(snapshot, caller, budget)
          : await sessions.openAsOf(snapshot, time, caller, budget);
      admitted.set(request, { caller, session });
    });
    const prefixes = Object.entries({ "/graphql": "", ...(options.prefix && { "/subgraph": options.prefix }) });
    const streams = await Promise.all(
      prefixes.map(async ([url, prefix]) => [url, await addGraphqlRoute(guarded, tools, url, prefix)] as const),
    );
    serveWebSockets(guarded, tools, new Map(streams));
    addReadingRoutes(guarded, tools);
    addModelRoutes(guarded, tools);
    addExportRoutes(guarded, tools);
    addEditRoutes(guarded, tools);
    addShapeRoutes(guarded, tools);
    addRequirementRoutes(guarded, tools);
    guarded.get("/metrics", async (request, reply) => {
      if (admitted.get(request)?.caller.projects)
        throw new InputError("Metrics need a token for all projects.", "FORBIDDEN");
      return reply.type(metrics.registry.contentType).send(await metrics.registry.metrics());
    });
  });
  return app;
}
