import { fileURLToPath } from "node:url";
import fastifyStatic from "@fastify/static";
import type { FastifyInstance } from "fastify";

/** Styles may be inline because the query editor sets them so; scripts may not. */
const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "font-src 'self' data:",
  "connect-src 'self'",
  "worker-src 'self' blob:",
  "frame-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join("; ");

export function addExplorerRoutes(app: FastifyInstance): void {
  app.register(async (explorer) => {
    explorer.addHook("onSend", async (request, reply) => {
      // An asset's name changes with its content.
      const lasting = request.url.startsWith("/assets/") && reply.statusCode < 400;
      reply
        .header("content-security-policy", POLICY)
        .header("referrer-policy", "no-referrer")
        .header("cache-control", lasting ? "max-age=31536000, immutable" : "no-cache");
    });
    await explorer.register(fastifyStatic, {
      root: fileURLToPath(new URL("../../dist/web", import.meta.url)),
      preCompressed: true,
      cacheControl: false,
    });
  });
}
