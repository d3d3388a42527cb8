import { randomUUID } from "node:crypto";
import fastifyCors from "@fastify/cors";
import fastifyRateLimit from "@fastify/rate-limit";
import Fastify, { type FastifyBaseLogger, type FastifyInstance, type FastifyRequest, LogController } from "fastify";
import { InputError } from "../base/index.js";
import { Reader } from "../building/index.js";
import { replyWithError } from "./errorReplies.js";
import { addExplorerRoutes } from "./explorerRoutes.js";
import { addExportRoutes } from "./exportRoutes.js";
import { type Caller, Gate, type GateOptions } from "./Gate.js";
import { addGraphqlRoute } from "./graphqlRoute.js";
import { createMetrics } from "./metrics.js";
import { addModelRoutes } from "./modelRoutes.js";
import { BOOKMARK_HEADER, type Services } from "./services.js";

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
export async function createServer(services: Services, options: ServerOptions): Promise<FastifyInstance> {
  const { settings, snapshots } = services;
  const gate = new Gate(settings, options);
  gate.checkMayListen(await snapshots.take());
  const metrics = createMetrics(services);
  const admitted = new WeakMap<FastifyRequest, { caller: Caller; reader: Reader }>();
  const readerOf = (request: FastifyRequest) => admitted.get(request)?.reader as Reader;

  const app = Fastify({
    loggerInstance: services.logger as FastifyBaseLogger,
    logController: new LogController({ disableRequestLogging: true }),
    bodyLimit: settings.requestBytes,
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
      methods: ["GET", "POST", "PUT"],
      exposedHeaders: [BOOKMARK_HEADER, "x-request-id", "content-disposition"],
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
    open.addHook("onRequest", async (request) => gate.screen(request, snapshots.lastSeen()));
    open.get("/health", async () => ({ status: "alive" }));
    open.get("/ready", async () => {
      await snapshots.take();
      return { status: "ready" };
    });
    addExplorerRoutes(open);
  });

  await app.register(async (guarded) => {
    guarded.addHook("onRequest", guarded.rateLimit());
    guarded.addHook("onRequest", async (request) => {
      // Metrics matter most while the database is away, so they go by the tokens last seen.
      const taking = snapshots.take(bookmarksOf(request));
      const snapshot = await (request.routeOptions.url === "/metrics"
        ? taking.catch(() => snapshots.lastSeen())
        : taking);
      const caller = await gate.admit(request, snapshot);
      admitted.set(request, { caller, reader: new Reader(services, snapshot, caller) });
    });
    await addGraphqlRoute(guarded, services, readerOf, "/graphql");
    if (options.prefix) await addGraphqlRoute(guarded, services, readerOf, "/subgraph", options.prefix);
    addModelRoutes(guarded, services, readerOf);
    addExportRoutes(guarded, readerOf);
    guarded.get("/metrics", async (request, reply) => {
      if (admitted.get(request)?.caller.projects)
        throw new InputError("Metrics need a token for all projects.", "FORBIDDEN");
      return reply.type(metrics.registry.contentType).send(await metrics.registry.metrics());
    });
  });
  return app;
}
