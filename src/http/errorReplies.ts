import type { FastifyReply, FastifyRequest } from "fastify";
import { type PublicError, publicError } from "../api/index.js";

const STATUSES: Record<string, number> = {
  BAD_USER_INPUT: 400,
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  NOT_FOUND: 404,
  NO_GEOMETRY: 404,
  NOT_SETTLED: 409,
  CONFLICT: 409,
  HISTORY_NOT_KEPT: 410,
  LIMIT_EXCEEDED: 413,
  NOT_IFC: 422,
  TRUNCATED: 422,
  MALFORMED_XML: 422,
  INVALID_IDS: 422,
  INVALID_SHEET: 422,
  INVALID_READINGS: 422,
  UNSUPPORTED_SCHEMA: 422,
  UNSUPPORTED_FORMAT: 422,
  AMBIGUOUS_ARCHIVE: 422,
  TOO_MANY_REQUESTS: 429,
  TOO_MANY_IMPORTS: 429,
  DATABASE_UNAVAILABLE: 503,
  STORE_UNUSABLE: 503,
  KEYS_UNAVAILABLE: 503,
  TIMEOUT: 504,
  STORAGE_FULL: 507,
};

/** InfluxDB's clients look for `code` and `message`. */
const INFLUX_CODES: Record<number, string> = {
  400: "invalid",
  401: "unauthorized",
  403: "forbidden",
  404: "not found",
  413: "request too large",
  422: "unprocessable entity",
  429: "too many requests",
  503: "unavailable",
};

/** The framework's own refusals, such as of malformed JSON. */
function frameworkRefusal(error: unknown): [number, PublicError] | undefined {
  const { statusCode = 500, message, code } = error as Error & { statusCode?: number; code?: string };
  if (code === "ECONNRESET" || code === "ERR_STREAM_PREMATURE_CLOSE")
    return [400, { code: "BAD_USER_INPUT", message: "The request was broken off." }];
  if (statusCode === 413)
    return [413, { code: "LIMIT_EXCEEDED", message: "The request is too large (PLENUM_MAX_REQUEST_BYTES)." }];
  return statusCode < 500 ? [statusCode, { code: "BAD_USER_INPUT", message }] : undefined;
}

export function replyWithError(error: unknown, request: FastifyRequest, reply: FastifyReply): FastifyReply {
  const refusal = frameworkRefusal(error);
  const told =
    refusal?.[1] ?? publicError(error, (err, reference) => request.log.error({ err, reference }, "unexpected error"));
  const status = refusal?.[0] ?? STATUSES[told.code] ?? 500;
  if (status === 401) reply.header("www-authenticate", "Bearer");
  // The rest of a refused upload is not worth reading.
  if (!request.raw.complete && request.method !== "GET") reply.header("connection", "close");
  // GraphQL clients look for `errors`.
  const errors = /^\/(graphql|subgraph)\b/.test(request.url)
    ? [{ message: told.message, extensions: { code: told.code } }]
    : undefined;
  const influxError = request.url.startsWith("/api/v2/") && {
    code: INFLUX_CODES[status] ?? "internal error",
    message: told.message,
  };
  return reply
    .removeHeader("content-disposition")
    .status(status)
    .type("application/json")
    .send({ error: told, errors, ...influxError });
}
