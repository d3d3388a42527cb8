import readExcelFile from "read-excel-file/node";
import { FileError, type Limits } from "../../base/index.js";
import { bufferSource, zipItems } from "../step/index.js";
import type { SheetValue, Worksheet } from "./sheet.js";

const MAX_PARTS = 5000;
const unreadable = (why: string) => new FileError("UNSUPPORTED_FORMAT", `${why} Save the sheet as .xlsx or CSV.`);

/** An archive, or the container of older and of locked Office files. */
export const isWorkbook = (bytes: Buffer): boolean => /^(504b0[35]|d0cf11e0)/.test(bytes.toString("hex", 0, 4));

/** The library unpacks a workbook whole, so its size is measured first. */
async function checkArchive(bytes: Buffer, inflatedBytes: number): Promise<void> {
  if (bytes[0] === 0xd0) throw unreadable("This is an .xls workbook, or one with a password.");
  const items = await zipItems(bufferSource(bytes), MAX_PARTS);
  if (!items.some(({ name }) => /^\/?xl[\\/]workbook\.xml$/i.test(name)))
    throw unreadable("This archive is no Excel workbook.");
  let total = 0;
  for (const item of items) {
    for await (const { length } of item.read()) {
      total += length;
      if (total > inflatedBytes)
        throw new FileError(
          "LIMIT_EXCEEDED",
          `The workbook is larger than ${inflatedBytes} bytes once unpacked (8 times PLENUM_MAX_SHEET_BYTES).`,
        );
    }
  }
}

function sheetValueOf(cell: unknown): SheetValue {
  if (cell instanceof Date) return cell.toJSON()?.replace(/(T00:00:00)?(\.000)?Z$/, "") ?? "#VALUE!";
  if (typeof cell !== "string") return (cell ?? "") as SheetValue;
  return cell.replace(/\r\n?/g, "\n").trim();
}

/** A formula gives the value that was last worked out for it. */
export async function readWorkbook(bytes: Buffer, limits: Pick<Limits, "sheetBytes">): Promise<Worksheet[]> {
  try {
    await checkArchive(bytes, 8 * limits.sheetBytes);
    return (await readExcelFile(bytes, { trim: false })).map(({ sheet, data }) => ({
      name: sheet,
      rows: data
        .map((cells, index) => ({ row: index + 1, cells: cells.map(sheetValueOf) }))
        .filter(({ cells }) => cells.some((cell) => cell !== "")),
    }));
  } catch (error) {
    if (error instanceof FileError) throw error;
    throw new FileError("TRUNCATED", `The workbook is cut short or damaged: ${(error as Error).message}`);
  }
}
