import { CellError, type CellPlace, compareText, InputError, type Json, SheetError } from "../../base/index.js";
import type { ProjectView, Reader } from "../../building/index.js";
import { pathOfTarget } from "../../model/index.js";
import type { Worksheet } from "../../read/index.js";
import type { Committer } from "../commits/index.js";
import type { DraftedEdit, EditOptions } from "../edits/index.js";
import { changesAnything, commitEdits, draftEdits, headingOfEdits } from "../edits/index.js";
import type { Notation } from "./ColumnReader.js";
import { gatherCobie, isCobie } from "./cobieRequests.js";
import { SheetRequests } from "./SheetRequests.js";
import { gatherTable } from "./tableRequests.js";

export interface SheetOptions extends EditOptions, Notation {
  encoding?: string;
}

export interface SheetChange extends CellPlace {
  id: string;
  name?: string;
  path: string;
  before: Json;
  /** Left out for a reset. */
  after?: Json;
  unit?: string;
}

export interface SheetReport extends Pick<SheetRequests, "unchanged" | "unmatched"> {
  changed: number;
  /** Those that cannot be edited. */
  ignoredColumns: string[];
  /** Of a dry run. */
  changes?: SheetChange[];
}

async function gather(view: ProjectView, sheets: Worksheet[], notation: Notation): Promise<SheetRequests> {
  const gathered = new SheetRequests(view, notation);
  let isRead = isCobie(sheets);
  if (isRead) await gatherCobie(sheets, gathered);
  else for (const sheet of sheets) isRead = (await gatherTable(sheet, gathered)) || isRead;
  if (!isRead) {
    const message =
      "No header row was found. One column must be headed id, GlobalId or label, and the others by value paths such as asset.serialNumber.";
    throw new SheetError([
      new CellError(new InputError(message), { sheet: sheets[0]?.name, row: sheets[0]?.rows[0]?.row ?? 1 }),
    ]);
  }
  const limit = view.reader.limits.edits;
  if (gathered.requests.length > limit)
    throw new InputError(`A sheet may hold ${limit} changes (PLENUM_MAX_EDITS). Send it in parts.`, "LIMIT_EXCEEDED");
  return gathered;
}

/** Applies a table or a COBie workbook whole, or throws a SheetError with every fault. */
export async function editFromSheet(
  reader: Reader,
  committer: Committer,
  id: string,
  sheets: Worksheet[],
  options: SheetOptions,
): Promise<SheetReport> {
  const rankOf = ({ sheet }: Pick<CellPlace, "sheet">) => sheets.findIndex(({ name }) => name === sheet);
  const inOrder = (a: CellPlace, b: CellPlace) =>
    rankOf(a) - rankOf(b) ||
    a.row - b.row ||
    (a.cell?.length ?? 0) - (b.cell?.length ?? 0) ||
    compareText(a.cell ?? "", b.cell ?? "");
  const [report] = await committer.commit(reader, id, headingOfEdits(reader, options), async (commit) => {
    if (!reader.project(id)) throw new InputError(`There is no project ${id}.`, "NOT_FOUND");
    const gathered = await gather(commit.before, sheets, options);
    const requests = gathered.requests.sort((a, b) => inOrder(a.place, b.place));
    const outcomes = await draftEdits(commit.before, requests);
    const faults = [...gathered.faults, ...outcomes.filter((outcome) => outcome instanceof CellError)];
    if (faults.length) throw new SheetError(faults.sort((a, b) => inOrder(a.place, b.place)));

    const drafts = outcomes as DraftedEdit[];
    const changeAt = ({ entity, target, before, correction }: DraftedEdit, index: number): SheetChange => ({
      ...(requests[index]?.place as CellPlace),
      id: reader.lastingIdOf(entity),
      name: entity.name,
      path: pathOfTarget(target),
      before,
      after: correction?.value,
      unit: correction?.fact?.unit?.symbol,
    });
    const changed = drafts.filter(changesAnything).length;
    await commitEdits(commit, drafts, options);
    const unchanged = gathered.unchanged + drafts.length - changed;
    const [unmatched, ignoredColumns] = [gathered.unmatched.sort(inOrder), [...gathered.ignoredColumns]];
    const listed = () => drafts.flatMap((draft, index) => (changesAnything(draft) ? [changeAt(draft, index)] : []));
    return { changed, unchanged, unmatched, ignoredColumns, changes: options.dryRun ? listed() : undefined };
  });
  return report;
}
