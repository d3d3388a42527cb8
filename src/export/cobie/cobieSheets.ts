import { batchesOf } from "../../base/index.js";
import { type Reader, viewOfProject } from "../../building/index.js";
import type { Project } from "../../store/index.js";
import type { Cell, Table } from "../table.js";
import { addAssets } from "./assetRows.js";
import { columnsOf, SHEET_NAMES, type SheetName } from "./columns.js";
import { attributeRows, documentRows } from "./detailRows.js";
import { addMaintenance } from "./maintenanceRows.js";
import { addPlaces } from "./placeRows.js";
import { keysMatching } from "./things.js";
import { type Row, Workbook } from "./Workbook.js";

const MISSING = "n/a";
const isMissing = (cell: Cell | undefined) => cell === undefined || cell === null || cell === "";

/** COBie 2.4 for a whole project. `selector` chooses the assets; by default they are the maintainable elements. */
export async function cobieSheets(reader: Reader, project: Project, selector?: string): Promise<Table[]> {
  const assets = await keysMatching(
    reader,
    project,
    { distinct: true, ...(selector ? { selector } : { asset: { maintainable: true } }) },
    "Element",
  );
  const book = new Workbook(reader, viewOfProject(reader, project));
  for (const revision of project.revisions)
    for (const contact of (await reader.blob(revision, "handover")).contacts) book.contact(contact);
  await addPlaces(book, project);
  await addAssets(book, project, assets);
  await addMaintenance(book, project);

  const reported = new Set<string>();
  function noteGaps(sheet: SheetName, row: Row, columns: string[]): void {
    const name = String(row.Name ?? row.Email);
    const gaps = columns.filter((column) => isMissing(row[column]) || (column === "Email" && !name.includes("@")));
    if (!gaps.length || reported.has(`${sheet} ${name}`)) return;
    reported.add(`${sheet} ${name}`);
    book.rowsOf("Issue").push({
      Name: `Issue ${reported.size}`,
      Type: "Omission",
      SheetName1: sheet,
      RowName1: name,
      Description: `Missing: ${gaps.join(", ")}`,
      ExtSystem: "Plenum",
    });
  }

  // Sheets are written in order, so Issue is complete by the time that its turn comes.
  async function* cellsOf(sheet: SheetName): AsyncGenerator<Cell[][]> {
    const columns = columnsOf(sheet);
    for await (const rows of sheet === "Document"
      ? documentRows(book)
      : sheet === "Attribute"
        ? attributeRows(book)
        : batchesOf(book.rowsOf(sheet), 1000)) {
      if (sheet !== "Attribute" && sheet !== "Issue") for (const row of rows) noteGaps(sheet, row, columns);
      yield rows.map((row) => columns.map((column) => (isMissing(row[column]) ? MISSING : (row[column] as Cell))));
    }
  }

  const about = [
    ["Version", "2"],
    ["Release", "4"],
    ["Project", project.id],
    ...project.revisions.map(({ modelId, number }) => ["Model", `${modelId}, revision ${number}`]),
    ["Assets", selector ?? "Maintainable elements"],
    ["Missing values", `Written as ${MISSING}, and listed on the Issue sheet`],
  ];
  const picks: Record<string, string[]> = {
    SheetType: SHEET_NAMES,
    AssetType: ["Fixed", "Moveable"],
    FloorType: ["Site", "Floor", "Roof"],
    ConnectionType: ["Control", "Flow", "Return", "Supply", "Structural"],
    DurationUnit: ["minute", "hour", "day", "week", "month", "year"],
    LinearUnit: ["meters"],
    AreaUnit: ["square meters"],
    VolumeUnit: ["cubic meters"],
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
