import { Readable } from "node:stream";
import type { FastifyReply } from "fastify";

/** A file's name may hold anything, and a header may not. */
function attachment(fileName: string): string {
  const name = Buffer.from([...fileName].slice(-150).join("")).toString();
  const encoded = encodeURIComponent(name).replace(/['()*]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`);
  return `attachment; filename="${name.replace(/[^\w. -]/g, "_")}"; filename*=UTF-8''${encoded}`;
}

/** Streams as fast as the client reads. A failure on the way breaks the connection, so a part never passes for the whole. */
export function download(
  reply: FastifyReply,
  fileName: string,
  type: string,
  body: AsyncIterable<Buffer | string>,
): FastifyReply {
  return reply
    .type(type)
    .header("content-disposition", attachment(fileName))
    .send(Readable.from(body, { objectMode: false }));
}
