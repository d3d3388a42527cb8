import { batchesOf } from "../base/index.js";
import type { Reader } from "../building/index.js";
import { type ControlPoint, pointsOf, subjectsIn, suggestionsFor } from "../search/index.js";
import type { Project } from "../store/index.js";
import type { Cell, ColumnLook, Table } from "./table.js";

export const POINT_HEADINGS = { point: "Point", subject: "Subject", set: "Set", name: "Series", unit: "Unit" } as const;

const HEADER = [...Object.values(POINT_HEADINGS), "Suggested", "Latest value", "Latest time"];
const ROWS_AT_ONCE = 200;

/** A project's points as a sheet to fill in, the untied ones first. */
export async function pointsTable(reader: Reader, project: Project): Promise<Table> {
  const [points, subjects] = await Promise.all([pointsOf(reader, project.id), subjectsIn(reader, [project])]);
  async function rowOf({ point, tie, kept }: ControlPoint): Promise<Cell[]> {
    if (tie) return [point, tie.subject, tie.set, tie.name, tie.unit ?? null, null, null, null];
    const [likeliest] = await suggestionsFor(reader, project.id, point);
    const suggested = likeliest === undefined ? null : await subjects.shortestTextOf(likeliest);
    return [
      point,
      null,
      null,
      null,
      kept?.unit?.symbol ?? null,
      suggested,
      kept?.last ?? null,
      kept ? new Date(kept.end).toISOString() : null,
    ];
  }
  async function* rows() {
    for (const batch of batchesOf(
      points.toSorted((a, b) => Number(Boolean(a.tie)) - Number(Boolean(b.tie))),
      ROWS_AT_ONCE,
    )) {
      reader.records.forget();
      await reader.budget.pace();
      yield await Promise.all(batch.map(rowOf));
    }
  }
  const looks = HEADER.map(
    (heading, index): ColumnLook => ({
      format: heading === "Latest value" ? "general" : "text",
      isReadOnly: index >= Object.keys(POINT_HEADINGS).length,
    }),
  );
  return { name: "Points", header: HEADER, looks, rows: rows() };
}
