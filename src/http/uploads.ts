import type { FastifyInstance, FastifyRequest } from "fastify";
import { FileError, type Limits, NUMBER_SETTINGS } from "../base/index.js";

/** An upload that sends nothing for this long is given up. */
export const UPLOAD_SILENCE_MS = 120_000;

export function takeBodiesAsFiles(uploads: FastifyInstance): void {
  // The body is the file, whatever its content type claims.
  uploads.addHook("onRequest", async (request) => {
    request.raw.headers["content-type"] = "application/octet-stream";
  });
  uploads.addContentTypeParser("application/octet-stream", (_request, _body, done) => done(null));
}

/** The whole body, within a limit. */
export async function bodyOf(
  { raw, headers }: FastifyRequest,
  limits: Limits,
  limit: "sheetBytes" | "idsBytes" | "trendBytes" | "requestBytes",
): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  const check = (size: number) => {
    if (size > limits[limit]) throw bodyTooLarge(limits, limit);
  };
  check(Number(headers["content-length"]));
  raw.socket.setTimeout(UPLOAD_SILENCE_MS);
  for await (const chunk of raw.iterator({ destroyOnReturn: false })) {
    length += chunk.length;
    check(length);
    chunks.push(chunk);
  }
  raw.socket.setTimeout(0);
  const bytes = Buffer.concat(chunks);
  if (/^--.*\r?\nContent-Disposition/i.test(bytes.toString("latin1", 0, 200)))
    throw new FileError("UNSUPPORTED_FORMAT", "This is a form upload; send the file itself as the request body.");
  return bytes;
}

export const bodyTooLarge = (limits: Limits, limit: keyof Limits): FileError =>
  new FileError(
    "LIMIT_EXCEEDED",
    `What was sent is larger than ${limits[limit]} bytes (${NUMBER_SETTINGS[limit][0]}).`,
  );
