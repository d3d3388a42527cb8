import { type Json, once, quoted, unique } from "../../base/index.js";
import { cellText } from "../../export/index.js";
import { orderShownBy, possibleDays } from "../../model/index.js";
import { decimalSignIn, numberIn, numberPartsOf, type SheetValue } from "../../read/index.js";
import { type Given, type ValueForm, wrongValue } from "../edits/index.js";

export interface Notation {
  dateOrder?: "dmy" | "mdy";
  decimal?: "." | ",";
}

const TRUTHS = /^(true|yes|y|x|1|wahr|ja|vrai|oui|waar|si|sí)$/i;
const FALSEHOODS = /^(false|no|n|0|falsch|nein|faux|non|onwaar|nee)$/i;
/** Excel's numbers for the days from 1954 to 2119. */
const isSerialDay = (number: number) => number > 20_000 && number < 80_000;

/** Reads the cells of one column. What a cell leaves open, such as 03/04/2021 or 1.234, the others may settle. */
export class ColumnReader {
  constructor(
    private readonly cells: () => SheetValue[],
    private readonly given: Notation,
    private readonly delimiter?: string,
  ) {}

  private readonly agreedOn = once((matter: "order" | "sign" | "form"): string | null => {
    const shownBy = (cell: SheetValue) => {
      if (matter === "order") return orderShownBy(String(cell), possibleDays(String(cell)));
      const digits = typeof cell === "string" ? numberPartsOf(cell)?.digits : undefined;
      if (matter === "sign") return [decimalSignIn(digits ?? "")].find((sign) => sign !== "either");
      if (typeof cell === "boolean" || /^(true|false)$/i.test(String(cell))) return "boolean";
      const isNumber =
        typeof cell === "number" || (this.delimiter && digits === cell && !/^\+|^0\d|\d{16}|e/i.test(cell));
      return isNumber ? "number" : "text";
    };
    const shown = unique(this.cells().flatMap((cell) => shownBy(cell) ?? []));
    return shown.length === 1 ? (shown[0] as string) : null;
  });

  read(cell: SheetValue, form: ValueForm, isList = false): Given {
    if (form === "open") return this.read(cell, (this.agreedOn("form") ?? "text") as ValueForm);
    if (isList && typeof cell === "string" && cell.includes(", ")) {
      const items = cell.split(", ").map((item) => this.read(item, form));
      return { value: items.map(({ value }) => value), unit: items.findLast(({ unit }) => unit)?.unit };
    }
    if (form === "number") return this.number(cell);
    return { value: form === "day" ? this.day(cell) : form === "boolean" ? truthOf(cell) : textOf(cell) };
  }

  private number(cell: SheetValue): Given {
    if (typeof cell !== "string") return { value: cell };
    const { digits = "", unit } = numberPartsOf(cell) ?? {};
    const shown = decimalSignIn(digits) ?? ".";
    // A comma-separated file with 1.234 comes from a place that writes decimal points.
    const usual = this.delimiter === "," && digits.includes(".") ? "." : undefined;
    const sign = this.given.decimal ?? (shown === "either" ? (this.agreedOn("sign") ?? usual) : shown);
    if (!sign) throw wrongValue(`${quoted(cell)} could have a decimal or a thousands separator. Set decimal to . or ,`);
    const value = digits ? numberIn(digits, sign) : Number.NaN;
    if (!Number.isFinite(value)) throw wrongValue(`${quoted(cell)} is no number.`);
    return { value, unit };
  }

  private day(cell: SheetValue): string {
    const text = String(cell);
    if (isSerialDay(Number(text)))
      return new Date((Math.floor(Number(text)) - 25_569) * 86_400_000).toJSON().slice(0, 10);
    const [first, second] = possibleDays(text);
    if (!first) throw wrongValue(`${quoted(text)} is no day. Write it as 2026-07-01.`);
    const order = second && (this.given.dateOrder ?? this.agreedOn("order"));
    if (second && !order)
      throw wrongValue(
        `${quoted(text)} could be ${first} or ${second}. Write it so, or set the date order to dmy or mdy.`,
      );
    return second && order === "mdy" ? second : first;
  }
}

function truthOf(cell: SheetValue): Json {
  return TRUTHS.test(String(cell)) ? true : FALSEHOODS.test(String(cell)) ? false : cell;
}

function textOf(cell: SheetValue): string {
  // A spreadsheet keeps 15 digits of a number, and shows a long one as 1.23457E+12.
  if (typeof cell === "number" ? Math.abs(cell) >= 1e15 : /^\d[.,]\d+E\+\d\d$/.test(String(cell)))
    throw wrongValue(
      `The spreadsheet took this for a number, ${cell}, and lost digits. Format the column as text, and type it again.`,
    );
  return typeof cell === "string" ? cell : cellText(cell);
}
