import { Readable } from "node:stream";
import type { FastifyReply } from "fastify";
import { csvOf, type Table, XLSX_TYPE, xlsxOf } from "../export/index.js";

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

/** As CSV or as a workbook, by the file's name. */
export const downloadTable = (reply: FastifyReply, fileName: string, table: Table): FastifyReply =>
  fileName.endsWith(".csv")
    ? download(reply, fileName, "text/csv; charset=utf-8", csvOf(table))
    : download(reply, fileName, XLSX_TYPE, xlsxOf([table]));
