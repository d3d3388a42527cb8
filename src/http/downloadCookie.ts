import type { IncomingHttpHeaders } from "node:http";
import type { FastifyRequest } from "fastify";

/**
 * A browser streams to disk only what it navigates to, and a navigation carries no Authorization header. So the explorer
 * puts its token in a cookie for that one address, for some seconds. It counts for nothing but reading a project's files.
 */
export function headersWithDownloadToken({ method, routeOptions, headers }: FastifyRequest): IncomingHttpHeaders {
  const isDownload = method === "GET" && routeOptions.url?.startsWith("/projects/");
  const token = isDownload && /(?:^|;\s*)plenum-download=([^;\s]+)/.exec(headers.cookie ?? "")?.[1];
  return token ? { authorization: `Bearer ${token}`, ...headers } : headers;
}
