import type { IncomingHttpHeaders } from "node:http";
import type { FastifyReply, FastifyRequest } from "fastify";
import type { Session, Sessions } from "../access/index.js";
import type { StreamCaller } from "../api/index.js";
import type { Reader } from "../building/index.js";

/** What a route gets. It cannot open a session with other rights than the caller's. */
export interface RouteTools extends Pick<Sessions, "settings" | "logger"> {
  /** Of a request that was let in. */
  sessionOf(request: FastifyRequest): Session;
  /** For a request that stays open. */
  streamCallerOf(request: FastifyRequest): StreamCaller;
  /** Lets in a WebSocket, whose token may come after its headers. Each operation on it gets a session of its own. */
  admitSocket(request: {
    url?: string;
    headers: IncomingHttpHeaders;
  }): Promise<StreamCaller & { session(): Promise<Session> }>;
  /** Throws for a page of another site, where no token is needed. */
  screen(headers: IncomingHttpHeaders): void;
  /** A client that sends it back sees its own write, through whichever process and cluster member. */
  sendBookmark(reply: FastifyReply): Promise<void>;
}

export const BOOKMARK_HEADER = "plenum-bookmark";
export const AS_OF_HEADER = "plenum-as-of";
export const NOTICES_HEADER = "plenum-notices";
const MAX_HEADER_LENGTH = 3000;

/** Beside a download, as JSON. A header holds ASCII only, and clients refuse a long one. */
export function sendNotices(reply: FastifyReply, { notices }: Reader): void {
  const escaped = (sign: string) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const all = notices.all.map((notice) => JSON.stringify(notice).replace(/[^ -~]/g, escaped));
  while (all.join().length > MAX_HEADER_LENGTH) all.pop();
  if (all.length) reply.header(NOTICES_HEADER, `[${all.join()}]`);
}
