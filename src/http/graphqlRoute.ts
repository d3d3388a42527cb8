import { fastifyApolloHandler } from "@as-integrations/fastify";
import type { FastifyInstance, FastifyRequest } from "fastify";
import { LRUCache } from "lru-cache";
import { checkQuerySize, checkVariables, createApi } from "../api/index.js";
import type { RouteTools } from "./routeTools.js";

export async function addGraphqlRoute(
  app: FastifyInstance,
  { settings, logger, sessionOf, sendBookmark }: RouteTools,
  url: string,
  prefix?: string,
): Promise<void> {
  const api = createApi(settings, logger, prefix);
  await api.start();
  app.addHook("onClose", () => api.stop());
  const checked = new LRUCache<string, true>({ maxSize: 2 ** 22, sizeCalculation: (_, query) => query.length + 100 });
  const paramsOf = (request: FastifyRequest) =>
    (request.method === "GET" ? request.query : (request.body ?? {})) as { query?: unknown; variables?: unknown };

  app.route<{ Reply: string }>({
    url,
    method: ["GET", "POST"],
    async preHandler(request) {
      const { query, variables } = paramsOf(request);
      checkVariables(variables);
      if (typeof query !== "string" || checked.has(query)) return;
      checkQuerySize(query, settings);
      checked.set(query, true);
    },
    async onSend(request, reply) {
      const { query } = paramsOf(request);
      if (typeof query === "string" && query.includes("mutation")) await sendBookmark(reply);
    },
    handler: fastifyApolloHandler(api, {
      context: async (request) => ({ ...sessionOf(request), log: request.log }),
    }),
  });
}
