import { randomUUID } from "node:crypto";
import fastifyCors from "@fastify/cors";
import fastifyRateLimit from "@fastify/rate-limit";
import Fastify, { type FastifyBaseLogger, type FastifyInstance, type FastifyRequest, LogController } from "fastify";
import type { Doorway, Session } from "../access/index.js";
import type { StreamCaller } from "../api/index.js";
import { Budget, InputError } from "../base/index.js";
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
import { BOOKMARK_HEADER, NOTICES_HEADER, type RouteTools } from "./routeTools.js";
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

/** The server, not yet listening. */
export async function createServer(doorway: Doorway, options: ServerOptions): Promise<FastifyInstance> {
  const { settings, logger } = doorway;
  const gate = new Gate(settings, options);
  gate.checkMayListen(await doorway.snapshot());
  if (settings.jwt && !settings.jwt.projectsClaim)
    logger.warn(
      "A JWT with no claim plenum_projects may reach every project, and identity providers drop a claim that is empty. Set PLENUM_JWT_PROJECTS_CLAIM.",
    );
  const metrics = createMetrics(doorway);
  const admitted = new WeakMap<FastifyRequest, { caller: Caller; session: Session }>();
  const streamCaller = (caller: Caller, log: StreamCaller["log"]): StreamCaller => ({
    hub: doorway.hub,
    log,
    expiresAt: caller.expiresAt,
    rightsText: JSON.stringify(caller.projects ?? null),
    check: (snapshot) => gate.confirm(caller, snapshot),
    open(snapshot) {
      gate.confirm(caller, snapshot);
      return doorway.open(snapshot, caller);
    },
  });
  const tools: RouteTools = {
    streamCallerOf: (request) => streamCaller(admitted.get(request)?.caller as Caller, request.log),
    async admitSocket(headers) {
      const caller = streamCaller(await gate.admit({ headers }, await doorway.snapshot()), logger);
      return { ...caller, session: async () => caller.open(await doorway.snapshot()) };
    },
    screen: (headers) => gate.screen({ headers }, doorway.lastSnapshot()),
    settings,
    logger,
    sessionOf: (request) => admitted.get(request)?.session as Session,
    sendBookmark: async (reply) => void reply.header(BOOKMARK_HEADER, (await doorway.bookmarks()).join(" ")),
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
    open.addHook("onRequest", async (request) => gate.screen(request, doorway.lastSnapshot()));
    open.get("/health", async () => ({ status: "alive" }));
    open.get("/ready", async () => {
      await doorway.snapshot();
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
      const taking = doorway.snapshot(bookmarksOf(request));
      const snapshot = await (request.routeOptions.url === "/metrics"
        ? taking.catch(() => doorway.lastSnapshot())
        : taking);
      const caller = await gate.admit({ headers: headersWithDownloadToken(request) }, snapshot);
      admitted.set(request, { caller, session: doorway.open(snapshot, caller, budget) });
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
