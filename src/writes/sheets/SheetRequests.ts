import { CellError, type CellPlace, canonicalText, type EntityKey, type PromiseOrValue } from "../../base/index.js";
import type { ProjectView } from "../../building/index.js";
import { type Cell, cellText } from "../../export/index.js";
import type { SheetRow, SheetValue, Worksheet } from "../../read/index.js";
import type { EditPath } from "../../search/index.js";
import { type EditRequest, type Given, mistakeOf, type ValueForm, wrongValue } from "../edits/index.js";
import { ColumnReader, type Notation } from "./ColumnReader.js";
import { Directory } from "./Directory.js";

/** One cell that says something about one entity. */
export interface FilledCell {
  key: EntityKey;
  path: EditPath;
  value: SheetValue;
  column: ColumnReader;
  place: CellPlace;
  /** Of its numbers, unless a cell names another. */
  unit?: string;
  /** Where the sheet itself says what the value is. */
  form?: ValueForm;
  dataType?: string;
}

const SPREADSHEET_ERROR = /^#(REF!|VALUE!|DIV\/0!|NAME\?|NUM!|NULL!|SPILL!|#+)$/;

/** An empty cell changes nothing, and nor does what people write where they have no value. */
export const saysNothing = (value: SheetValue | undefined): boolean =>
  value === undefined || /^(|#?n\/a)$/i.test(String(value));

export const isInstruction = (value: SheetValue): boolean => /^\((empty|reset)\)$/i.test(String(value));

/** Whether a cell is what an export would write, or what a spreadsheet makes of that: 815 for 00815, 1.1 for 1.10. */
export function isSameCell(value: SheetValue, exported: Cell | undefined, isCsv: boolean): boolean {
  const [text, written] = [cellText(value), cellText(exported ?? null)];
  if (text === written) return true;
  const wasNumber = typeof value === "number" || (isCsv && text === String(Number(text)));
  return wasNumber && /^[+-]?[\d.]+$/.test(written) && canonicalText(Number(written)) === canonicalText(Number(text));
}

/** What a sheet asks for, gathered cell by cell. */
export class SheetRequests {
  readonly requests: (EditRequest & { place: CellPlace })[] = [];
  readonly faults: CellError[] = [];
  readonly unmatched: (Pick<CellPlace, "sheet" | "row"> & { key: string })[] = [];
  readonly ignoredColumns = new Set<string>();
  unchanged = 0;

  readonly directory: Directory;

  constructor(
    readonly view: ProjectView,
    readonly notation: Notation,
  ) {
    this.directory = new Directory(view);
  }

  /** Notes a mistake in place of throwing it. */
  async attempt<Result>(place: CellPlace, work: () => PromiseOrValue<Result>): Promise<Result | undefined> {
    try {
      return await work();
    } catch (error) {
      this.faults.push(new CellError(mistakeOf(error), place));
      return undefined;
    }
  }

  add(cell: FilledCell): Promise<void> {
    const { key, path, value, column, place, dataType } = cell;
    return this.attempt(place, async () => {
      if (SPREADSHEET_ERROR.test(String(value))) throw wrongValue(`The cell holds the spreadsheet's error ${value}.`);
      const room =
        path.is === "space" && !isInstruction(value) ? await this.directory.roomFor(key, String(value)) : undefined;
      function read(known: ValueForm, isList: boolean): Given {
        if (room || isInstruction(value)) return { value: room ?? null };
        const given = column.read(value, cell.form ?? (cell.unit ? "number" : known), isList && !cell.form);
        return { ...given, unit: given.unit ?? cell.unit };
      }
      const reset = /^\(reset\)$/i.test(String(value));
      this.requests.push({ key, path, read, dataType, reset, place, locate: (error) => new CellError(error, place) });
    });
  }
}

export function columnReaderOf(sheet: Worksheet, rows: SheetRow[], index: number, notation: Notation): ColumnReader {
  const cells = () =>
    rows.map((row) => row.cells[index] ?? "").filter((value) => !saysNothing(value) && !isInstruction(value));
  return new ColumnReader(cells, notation, sheet.delimiter);
}
