import { useState } from "react";
import { Button, Input, Label, TextField } from "react-aria-components";
import { Link } from "wouter";
import { entityHref } from "../address";
import { type Fault, fetchRoute, routeOf, type ServerError } from "../api/server";
import { FileDrop } from "../parts/FileDrop";
import { Loading, Panel, Problem } from "../parts/Panel";
import { Select } from "../parts/Select";
import { Table } from "../parts/Table";
import { count, counted, nameOf, valueText } from "../words";
import { useAction } from "./useAction";

interface Report {
  changed: number;
  unchanged: number;
  unmatched: { row: number; key: string }[];
  ignoredColumns: string[];
  changes: { row: number; id: string; name?: string; path: string; before: unknown; after?: unknown; unit?: string }[];
}

/** The bytes are held, so that what is applied is what was shown even if the file is saved again meanwhile. */
interface Sheet {
  name: string;
  bytes: ArrayBuffer;
  dateOrder: string;
  decimal: string;
}

const MAX_ROWS = 200;
const FROM_CELLS = ["", "As the cells show"] as const;

async function send(
  project: string,
  { bytes, dateOrder, decimal }: Sheet,
  more: Record<string, string>,
): Promise<Report> {
  return (
    await fetchRoute(routeOf(project, "edits", { dateOrder, decimal, ...more }), { method: "POST", body: bytes })
  ).json();
}

const Faults = ({ faults }: { faults: Fault[] }) => (
  <Table
    label="Faults"
    rows={faults.slice(0, MAX_ROWS)}
    columns={[
      {
        title: "Cell",
        className: "narrow",
        cell: ({ sheet, row, column }) => [sheet, row && `row ${row}`, column].filter(Boolean).join(", "),
      },
      { title: "Fault", cell: ({ message }) => message },
    ]}
  />
);

function Preview({ report: { changed, unchanged, unmatched, ignoredColumns, changes } }: { report: Report }) {
  return (
    <>
      <p role="status">
        <strong>{counted(changed, "value")} would change</strong>, and {count(unchanged)} would stay.
        {changed > MAX_ROWS && ` These are the first ${MAX_ROWS}.`}
      </p>
      {unmatched.length > 0 && (
        <p className="note warning">
          {counted(unmatched.length, "row matches", "rows match")} nothing, and would be skipped:{" "}
          {unmatched
            .slice(0, 20)
            .map(({ row, key }) => `${key} (row ${row})`)
            .join(", ")}
        </p>
      )}
      {ignoredColumns.length > 0 && <small>Columns that cannot be edited: {ignoredColumns.join(", ")}.</small>}
      {changed > 0 && (
        <Table
          label="Changes of the sheet"
          rows={changes.slice(0, MAX_ROWS)}
          columns={[
            { title: "Row", className: "number narrow", cell: ({ row }) => row },
            {
              title: "Asset",
              cell: ({ id, name }) => (
                <Link href={entityHref(id)}>{nameOf({ name: name ?? null, ifcClass: "IfcElement" })}</Link>
              ),
            },
            {
              title: "Change",
              cell: ({ path, before, after, unit }) => (
                <>
                  <span className="muted">{path}</span> <del>{valueText(before)}</del> →{" "}
                  <ins>{after === undefined ? "the file's value" : valueText(after)}</ins> {unit}
                </>
              ),
            },
          ]}
        />
      )}
    </>
  );
}

/** Shows what a sheet would change, and changes nothing until it is applied. */
export function SheetDrop({ project }: { project: string }) {
  const [trial, setTrial] = useState<{ sheet: Sheet; report?: Report; refusal?: ServerError }>();
  const [note, setNote] = useState("");
  const { isBusy, problem, run } = useAction();
  async function tryOut(sheet: Sheet) {
    setTrial({ sheet });
    const outcome = await send(project, sheet, { dryRun: "true" }).then(
      (report) => ({ report }),
      (refusal: ServerError) => ({ refusal }),
    );
    setTrial((now) => (now?.sheet === sheet ? { sheet, ...outcome } : now));
  }
  async function apply(sheet: Sheet) {
    if (await run(() => send(project, sheet, { note: note || sheet.name }), "The sheet is applied."))
      setTrial(undefined);
  }
  const { sheet, report, refusal } = trial ?? {};
  return (
    <Panel title="Take a sheet back">
      <div className="upload">
        <FileDrop
          label="Drop the register, an export or a COBie workbook here, as .xlsx or .csv"
          button="Choose a sheet"
          onFiles={async ([file]) =>
            file && tryOut({ name: file.name, bytes: await file.arrayBuffer(), dateOrder: "", decimal: "" })
          }
        />
        {sheet && !report && !refusal && <Loading />}
        {sheet && refusal && (
          <>
            <Problem
              text={
                refusal.faults.length
                  ? `${sheet.name} has ${counted(refusal.faults.length, "fault")}. Nothing was changed.`
                  : refusal.message
              }
            />
            {refusal.faults.length > 0 && <Faults faults={refusal.faults} />}
            <div className="toolbar">
              <Select
                label="Dates"
                value={sheet.dateOrder}
                options={[FROM_CELLS, ["dmy", "Day first"], ["mdy", "Month first"]]}
                onChange={(dateOrder) => tryOut({ ...sheet, dateOrder })}
              />
              <Select
                label="Decimal sign"
                value={sheet.decimal}
                options={[FROM_CELLS, [".", "Point"], [",", "Comma"]]}
                onChange={(decimal) => tryOut({ ...sheet, decimal })}
              />
            </div>
          </>
        )}
        {report && <Preview report={report} />}
        {sheet && report && report.changed > 0 && (
          <div className="toolbar">
            <TextField className="field" value={note} onChange={setNote}>
              <Label>Why (optional)</Label>
              <Input placeholder={sheet.name} />
            </TextField>
            <Button className="button primary" data-busy={isBusy || undefined} onPress={() => apply(sheet)}>
              Apply {counted(report.changed, "change")}
            </Button>
            <Button className="button" onPress={() => setTrial(undefined)}>
              Cancel
            </Button>
          </div>
        )}
        <Problem text={problem} />
      </div>
    </Panel>
  );
}
