import { batchesOf, unique } from "../../base/index.js";
import { lastingIdsIn, type Reader } from "../../building/index.js";
import type { Project } from "../../store/index.js";
import type { Cell, Table } from "../table.js";
import { columnsOf, SHEET_NAMES, type SheetName } from "./columns.js";
import { attributeRows, documentRows } from "./detailRows.js";
import { gatherWorkbook } from "./gatherWorkbook.js";
import { Issues } from "./Issues.js";
import { CURRENCY_NAMES } from "./placeRows.js";
import { isMissingCell } from "./rules.js";

const MISSING = "n/a";
/** COBie 2.4 for a whole project. `selector` chooses the assets; by default they are the maintainable elements. */
export async function cobieSheets(reader: Reader, project: Project, selector?: string): Promise<Table[]> {
  const book = await gatherWorkbook(reader, project, selector);
  const issues = new Issues(book, await lastingIdsIn(reader, project.revisions));
  issues.checkSheets();

  // Sheets are written in order, so Issue is complete by the time that its turn comes.
  async function* cellsOf(sheet: SheetName): AsyncGenerator<Cell[][]> {
    const columns = columnsOf(sheet);
    for await (const rows of sheet === "Document"
      ? documentRows(book)
      : sheet === "Attribute"
        ? attributeRows(book)
        : batchesOf(book.rowsOf(sheet), 1000)) {
      await reader.budget.pace();
      if (sheet !== "Attribute" && sheet !== "Issue") for (const row of rows) issues.checkRow(sheet, row);
      yield rows.map((row) => columns.map((column) => (isMissingCell(row[column]) ? MISSING : (row[column] as Cell))));
    }
  }

  const about = [
    ["Version", "2"],
    ["Release", "4"],
    ["Project", project.id],
    ...project.revisions.map(({ modelId, number }) => ["Model", `${modelId}, revision ${number}`]),
    ["Assets", selector ?? "Maintainable elements"],
    ["Missing values", `Written as ${MISSING}, and listed on the Issue sheet where COBie requires them`],
  ];
  const picks: Record<string, string[]> = {
    SheetType: SHEET_NAMES,
    AssetType: ["Fixed", "Moveable"],
    FloorType: ["Site", "Floor", "Roof"],
    ConnectionType: ["Control", "Flow", "Return", "Supply", "Structural"],
    DurationUnit: ["minute", "hour", "day", "week", "month", "year"],
    LinearUnit: ["meters"],
    AreaUnit: ["squaremeters"],
    VolumeUnit: ["cubicmeters"],
    CostUnit: unique([
      ...Object.values(CURRENCY_NAMES),
      ...book.rowsOf("Facility").flatMap(({ CurrencyUnit }) => CurrencyUnit?.toString() ?? []),
    ]),
  };
  return [
    { name: "Instruction", header: ["Title", "COBie"], rows: [about] },
    ...SHEET_NAMES.map((sheet) => ({ name: sheet, header: columnsOf(sheet), rows: cellsOf(sheet) })),
    {
      name: "PickLists",
      header: Object.keys(picks),
      rows: [SHEET_NAMES.map((_, index) => Object.values(picks).map((list) => list[index] ?? null))],
    },
  ];
}
