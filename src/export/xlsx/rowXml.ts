import { isDay } from "../../model/index.js";
import { columnLetters } from "../../read/index.js";
import { type Cell, type ColumnLook, looksLikeFormula, type Table } from "../table.js";
import { type CellFormat, styleOf } from "./cellStyles.js";
import { type SharedTexts, textXml } from "./SharedTexts.js";

/** Excel's own limit. */
const MAX_CELL_LENGTH = 32_767;

/** Excel counts days from 1900, and rightly only from March of that year. */
const serialOf = (day: string) => (isDay(day) && day > "1900-03" ? Date.parse(day) / 86_400_000 + 25_569 : undefined);

const inlineXml = (text: string) =>
  ` t="inlineStr"><is>${textXml(text.length > MAX_CELL_LENGTH ? `${text.slice(0, MAX_CELL_LENGTH - 1)}…` : text)}</is></c>`;

/** All of a cell that follows its address. */
function contentXml(cell: NonNullable<Cell>, look: ColumnLook | undefined, texts: SharedTexts): string {
  const style = (format: CellFormat) => `" s="${styleOf(format, look?.isReadOnly)}"`;
  if (typeof cell !== "string")
    return `${style("general")}${typeof cell === "boolean" ? ' t="b"' : ""}><v>${Number(cell)}</v></c>`;
  const serial = look?.format === "day" ? serialOf(cell) : undefined;
  if (serial !== undefined) return `${style("day")}><v>${serial}</v></c>`;
  const number = texts.numberOf(cell);
  return (
    style(looksLikeFormula(cell) ? "quoted" : "text") +
    (number === undefined ? inlineXml(cell) : ` t="s"><v>${number}</v></c>`)
  );
}

export function headerXml(header: string[], looks: Table["looks"]): string {
  const cellXml = (title: string, index: number) =>
    `<c r="${columnLetters(index)}1" s="${styleOf("header", looks?.[index]?.isReadOnly)}"${inlineXml(title)}`;
  return `<row r="1">${header.map(cellXml).join("")}</row>`;
}

/** Gives a function that writes a row of a sheet, given its number. */
export function rowWriter(width: number, looks: Table["looks"], texts: SharedTexts) {
  const columns = Array.from({ length: width }, (_, index) => ({
    start: `<c r="${columnLetters(index)}`,
    look: looks?.[index],
    /** Most cells say what the one above does. */
    above: null as Cell,
    repeats: 0,
    xml: "",
  }));
  return (cells: Cell[], number: number): string => {
    const row = String(number);
    let xml = `<row r="${row}">`;
    columns.forEach((column, index) => {
      const cell = cells[index] ?? null;
      if (cell === null) return;
      column.repeats = cell === column.above ? column.repeats + 1 : 0;
      column.above = cell;
      // A text gets its number when it comes a second time.
      if (column.repeats < 2) column.xml = contentXml(cell, column.look, texts);
      xml += column.start + row + column.xml;
    });
    return `${xml}</row>`;
  };
}
