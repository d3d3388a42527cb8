import type { FastifyInstance, FastifyRequest } from "fastify";
import { FileError, type Limits } from "../base/index.js";

/** An upload that sends nothing for this long is given up. */
export const UPLOAD_SILENCE_MS = 120_000;

export function takeBodiesAsFiles(uploads: FastifyInstance): void {
  // The body is the file, whatever its content type claims.
  uploads.addHook("onRequest", async (request) => {
    request.raw.headers["content-type"] = "application/octet-stream";
  });
  uploads.addContentTypeParser("application/octet-stream", (_request, _body, done) => done(null));
}

export async function sheetBytesOf({ raw, headers }: FastifyRequest, { sheetBytes }: Limits): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  const check = (size: number) => {
    if (size > sheetBytes)
      throw new FileError("LIMIT_EXCEEDED", `The sheet is larger than ${sheetBytes} bytes (PLENUM_MAX_SHEET_BYTES).`);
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
