import { CellError, type CellPlace, type EntityKey, InputError, quoted } from "../../base/index.js";
import { mapInBatches } from "../../building/index.js";
import { cellReader, cellText, isAsExported } from "../../export/index.js";
import { columnLetters, type SheetRow, type SheetValue, type Worksheet } from "../../read/index.js";
import { type Heading, headingsIn, withKnownNames } from "./headings.js";
import { columnReaderOf, isInstruction, isSameCell, type SheetRequests, saysNothing } from "./SheetRequests.js";

/** A title block may stand above the header. */
const TITLE_ROWS = 30;

type Finder = (text: string) => Promise<EntityKey[]>;

/** The rows below one header. */
class TableReader {
  private readonly rows: SheetRow[];

  constructor(
    private readonly sheet: Worksheet,
    private readonly header: SheetRow,
    private readonly headings: Heading[],
    private readonly gathered: SheetRequests,
  ) {
    // Joined exports repeat the header.
    this.rows = sheet.rows.filter(
      ({ row, cells }) => row > header.row && (cells[0] !== header.cells[0] || String(cells) !== String(header.cells)),
    );
  }

  private placeOf(row: number, index: number): CellPlace {
    const column = String(this.header.cells[index] ?? "") || undefined;
    return { sheet: this.sheet.name, row, column, cell: columnLetters(index) + row };
  }

  private cellUnder({ cells }: SheetRow, isIt: (heading: Heading) => boolean): [text: string, index: number] {
    const index = this.headings.findIndex(isIt);
    return [saysNothing(cells[index]) ? "" : cellText(cells[index] as SheetValue), index];
  }

  /** By id or GlobalId; by label only where the row has neither, since a label may have moved to another asset. */
  private async subjectOf(row: SheetRow): Promise<EntityKey | undefined> {
    const { directory, view } = this.gathered;
    const [model] = this.cellUnder(row, (heading) => heading.is === "value" && heading.path.text === "model");
    const finders: Record<string, Finder> = {
      id: async (text) => (text.includes("/") ? directory.byId(text) : directory.byGlobalId(text)),
      GlobalId: async (text) =>
        (await directory.byGlobalId(text)).filter(
          (key) => !model.includes("/") || view.reader.revisionOf(key).modelId === model,
        ),
      label: (text) => directory.byLabel(text),
    };
    let tried = "";
    for (const [by, find] of Object.entries(finders)) {
      const [text, index] = this.cellUnder(row, (heading) => heading.is === "key" && heading.by === by);
      if (!text || (tried && by === "label")) continue;
      tried ||= text;
      const keys = await find(text);
      if (keys.length) return this.gathered.attempt(this.placeOf(row.row, index), () => directory.theOne(keys, text));
    }
    this.gathered.unmatched.push({ sheet: this.sheet.name, row: row.row, key: tried });
    return undefined;
  }

  private checkHeadings(): void {
    const { gathered, headings } = this;
    for (const [index, heading] of headings.entries()) {
      if (heading.is === "unknown")
        gathered.faults.push(new CellError(heading.error, this.placeOf(this.header.row, index)));
      if (heading.is === "value" && !heading.edits) gathered.ignoredColumns.add(heading.path.text);
    }
    const hint = this.sheet.delimiter ? " A cell that holds the delimiter needs quotes." : "";
    for (const { row, cells } of this.rows) {
      const index = cells.findIndex((cell, at) => cell !== "" && (headings[at]?.is ?? "blank") === "blank");
      if (index < 0) continue;
      const error = new InputError(`${quoted(String(cells[index]))} is in a column with no heading.${hint}`);
      gathered.faults.push(new CellError(error, this.placeOf(row, index)));
    }
  }

  async read(): Promise<void> {
    const { gathered, sheet } = this;
    const [{ reader }, notation] = [gathered.view, gathered.notation];
    this.checkHeadings();
    const columns = this.headings.flatMap((heading, index) => {
      if (heading.is !== "value" || !heading.edits) return [];
      const [shownOf, column] = [cellReader(reader, heading.path), columnReaderOf(sheet, this.rows, index, notation)];
      return { index, title: heading.path.text, unit: heading.path.unit, path: heading.edits, shownOf, column };
    });
    const readRow = async (row: SheetRow) => {
      const key = await this.subjectOf(row);
      if (key === undefined) return;
      const entity = await reader.loadEntity(key);
      const [baseline] = this.cellUnder(row, ({ is }) => is === "baseline");
      for (const { index, title, unit, path, shownOf, column } of columns) {
        const value = row.cells[index] as SheetValue;
        if (saysNothing(value)) continue;
        const [shown, place] = [await shownOf(entity), this.placeOf(row.row, index)];
        if (isSameCell(value, shown, !sheet.name) || isAsExported(baseline, title, value)) gathered.unchanged++;
        else if (isAsExported(baseline, title, shown) === false && !isInstruction(value)) {
          const message = `This was changed to ${quoted(cellText(shown))} after the sheet was written. Clear the cell to keep that, or type it into a new register.`;
          gathered.faults.push(new CellError({ message, code: "STALE" }, place));
        } else await gathered.add({ key, path, value, column, place, unit });
      }
    };
    await mapInBatches(reader, this.rows, readRow);
  }
}

/** False if the sheet has no header that names its rows, as a sheet of notes has none. */
export async function gatherTable(sheet: Worksheet, gathered: SheetRequests): Promise<boolean> {
  const candidates = sheet.rows.slice(0, TITLE_ROWS).flatMap((header) => {
    const headings = headingsIn(header);
    return headings
      ? { header, headings, known: headings.filter(({ is }) => is === "key" || is === "value").length }
      : [];
  });
  const [best] = candidates.sort((a, b) => b.known - a.known);
  if (!best) return false;
  await new TableReader(sheet, best.header, await withKnownNames(gathered.view, best.headings), gathered).read();
  return true;
}
