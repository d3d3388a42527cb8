import { Readable } from "node:stream";
import { fastifyApolloHandler } from "@as-integrations/fastify";
import type { FastifyInstance, FastifyRequest } from "fastify";
import { LRUCache } from "lru-cache";
import { buildSchema, checkQuerySize, checkVariables, createApi, Streams } from "../api/index.js";
import { Budget, once } from "../base/index.js";
import { eventStreamer } from "./eventStream.js";
import { jsonInPieces } from "./jsonInPieces.js";
import type { RouteTools } from "./routeTools.js";

/** Building one takes a while, so it may be asked for ahead. */
export const schemaWithPrefix = once((prefix: string) => buildSchema(prefix));

export async function addGraphqlRoute(
  app: FastifyInstance,
  tools: RouteTools,
  url: string,
  prefix: string,
): Promise<Streams> {
  const { settings, logger, sessionOf, sendBookmark } = tools;
  const schema = schemaWithPrefix(prefix);
  const [api, streams] = [createApi(schema, settings, logger), new Streams(schema, settings)];
  const answerAsEvents = eventStreamer(app, tools, streams);
  await api.start();
  app.addHook("onClose", () => api.stop());
  const checked = new LRUCache<string, true>({ maxSize: 2 ** 22, sizeCalculation: (_, query) => query.length + 100 });
  const largeAnswers = new WeakMap<FastifyRequest, object>();
  const paramsOf = (request: FastifyRequest) =>
    (request.method === "GET" ? request.query : (request.body ?? {})) as { query?: unknown; variables?: unknown };

  app.route<{ Reply: string }>({
    url,
    method: ["GET", "POST"],
    async preHandler(request, reply) {
      if (await answerAsEvents(request, reply)) return reply;
      const { query, variables } = paramsOf(request);
      checkVariables(variables);
      if (typeof query !== "string" || checked.has(query)) return;
      checkQuerySize(query, settings);
      checked.set(query, true);
    },
    async onSend(request, reply, payload) {
      const { query } = paramsOf(request);
      if (typeof query === "string" && query.includes("mutation")) await sendBookmark(reply);
      const answer = largeAnswers.get(request);
      if (!answer) return payload;
      reply.removeHeader("content-length");
      // The answer is complete, so a slow reader must not run into the request's time limit.
      return Readable.from(jsonInPieces(answer, new Budget()), { objectMode: false });
    },
    handler: fastifyApolloHandler(api, {
      context: async (request) => ({
        ...sessionOf(request),
        log: request.log,
        sendInPieces: (answer) => largeAnswers.set(request, answer),
      }),
    }),
  });
  return streams;
}
