import { CellError, InputError, once, SheetError } from "../../base/index.js";
import type { Reader } from "../../building/index.js";
import { POINT_HEADINGS } from "../../export/index.js";
import { foldLabel, seriesTextOf } from "../../model/index.js";
import { columnLetters, type SheetValue, type Worksheet } from "../../read/index.js";
import { subjectsIn, tiesOf } from "../../search/index.js";
import type { Project, Tie } from "../../store/index.js";
import type { Recorder } from "./Recorder.js";
import { checkTies, type PointInput, tiePoints } from "./tiePoints.js";

type PointColumn = keyof typeof POINT_HEADINGS;

export interface PointsReport {
  /** A null subject unties. */
  changes: (PointInput & { row: number })[];
  unchanged: number;
}

function tableIn(sheets: Worksheet[]) {
  const indexOf = (cells: SheetValue[], column: PointColumn) =>
    cells.findIndex((cell) => foldLabel(String(cell)) === foldLabel(POINT_HEADINGS[column]));
  for (const { name, rows } of sheets) {
    const at = rows.findIndex(({ cells }) => indexOf(cells, "point") >= 0 && indexOf(cells, "subject") >= 0);
    const header = rows[at]?.cells;
    if (!header) continue;
    const columnOf = once((column: PointColumn) => indexOf(header, column));
    return { sheet: name, rows: rows.slice(at + 1), columnOf };
  }
  throw new InputError(
    "No sheet has the columns Point and Subject. Start from `plenum points --out points.xlsx`.",
    "INVALID_SHEET",
  );
}

const isSameTie = (a: Tie | undefined, b: Tie | undefined) =>
  a?.unit === b?.unit && (a && seriesTextOf(a)) === (b && seriesTextOf(b));

/** Whole or not at all. An empty Subject changes nothing, and `(empty)` unties. */
export async function tiePointsFromSheet(
  reader: Reader,
  recorder: Recorder,
  project: Project,
  sheets: Worksheet[],
  dryRun: boolean,
): Promise<PointsReport> {
  const { sheet, rows, columnOf } = tableIn(sheets);
  const [subjects, ties] = await Promise.all([subjectsIn(reader, [project]), tiesOf(reader, project.id)]);
  const faults: CellError[] = [];
  function addFault(error: unknown, row: number, column: PointColumn): void {
    if (!(error instanceof InputError)) throw error;
    const cell = columnOf(column) < 0 ? undefined : columnLetters(columnOf(column)) + row;
    faults.push(new CellError(error, { sheet, row, column: POINT_HEADINGS[column], cell }));
  }
  const inputs: PointsReport["changes"] = [];
  for (const { row, cells } of rows) {
    const cell = (column: PointColumn) => String(cells[columnOf(column)] ?? "") || undefined;
    const [point = "", text] = [cell("point"), cell("subject")];
    if (!text) continue;
    try {
      const isKept = text === ties.get(point)?.subject;
      const isEmptied = /^\(empty\)$/i.test(text);
      const subject = isEmptied ? null : isKept ? text : reader.lastingIdOf(await subjects.theOne(text));
      // A tie whose element has left its model stays as it is.
      if (!isKept || (await reader.entityById(text)))
        inputs.push({ row, point, subject, set: cell("set"), name: cell("name"), unit: cell("unit") });
    } catch (error) {
      addFault(error, row, "subject");
    }
  }
  const checked = await checkTies(reader, project.id, inputs).catch((error) => {
    if (!(error instanceof AggregateError)) throw error;
    for (const each of error.errors as InputError[])
      addFault(each, inputs[Number(each.field?.[1])]?.row ?? 0, (each.field?.[2] ?? "point") as PointColumn);
    return [];
  });
  if (faults.length) throw new SheetError(faults.sort((a, b) => a.place.row - b.place.row));
  const changes = checked.flatMap(({ point, tie }, index) => {
    const { subject = null, set, name, unit } = tie ?? {};
    return isSameTie(tie, ties.get(point)) ? [] : [{ row: inputs[index]?.row ?? 0, point, subject, set, name, unit }];
  });
  if (changes.length && !dryRun) await tiePoints(reader, recorder, project.id, changes);
  return { changes, unchanged: rows.length - changes.length };
}
