import { buffer } from "node:stream/consumers";
import ExcelJS from "exceljs";
import { expect, it } from "vitest";
import { xlsxOf } from "../../src/export/index.js";

async function readBack(header, rows) {
  const book = await new ExcelJS.Workbook().xlsx.load(await buffer(xlsxOf([{ name: "S", header, rows: [rows] }])));
  const [, , ...read] = book.worksheets[0].getSheetValues();
  return read.map((row) => header.map((_, index) => row[index + 1] ?? null));
}

it("a cell that repeats the one above, or looks like it, keeps its own value and type", async () => {
  const cells = ["1", 1, true, "TRUE", null, "=1+1", "<a & b>", " padded ", "007", 0, false];
  const rows = cells.flatMap((cell) => [0, 1, 2, 3].map((index) => [cell, cells[index], "always"]));
  expect(await readBack(["a", "b", "c"], rows)).toEqual(rows);
});

it("texts are whole where more of them repeat than the table of shared texts takes", async () => {
  const rows = Array.from({ length: 16_000 }, (_, index) => Array(2).fill(String(index).padEnd(250, "x")));
  expect(await readBack(["a", "b"], rows)).toEqual(rows);
});
