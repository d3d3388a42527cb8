import { CellError, type CellPlace, compareText, InputError, type Json, SheetError } from "../../base/index.js";
import type { Reader } from "../../building/index.js";
import { pathOfTarget } from "../../model/index.js";
import type { Worksheet } from "../../read/index.js";
import type { Project } from "../../store/index.js";
import {
  batchOfDrafts,
  changesAnything,
  type DraftedEdit,
  draftEdits,
  type EditOptions,
  type Editor,
} from "../edits/index.js";
import type { Notation } from "./ColumnReader.js";
import { gatherCobie, isCobie } from "./cobieWishes.js";
import { Directory } from "./Directory.js";
import { SheetWishes } from "./SheetWishes.js";
import { gatherTable } from "./tableWishes.js";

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

export interface SheetReport extends Pick<SheetWishes, "unchanged" | "unmatched"> {
  changed: number;
  /** Those that cannot be edited. */
  ignoredColumns: string[];
  /** Of a dry run. */
  changes?: SheetChange[];
}

async function gather(reader: Reader, project: Project, sheets: Worksheet[], notation: Notation): Promise<SheetWishes> {
  const gathered = new SheetWishes(new Directory(reader, project));
  let isRead = isCobie(sheets);
  if (isRead) await gatherCobie(reader, project, sheets, notation, gathered);
  else for (const sheet of sheets) isRead = (await gatherTable(reader, project, sheet, notation, gathered)) || isRead;
  if (!isRead) {
    const message =
      "No header row was found. One column must be headed id, GlobalId or label, and the others by value paths such as asset.serialNumber.";
    throw new SheetError([
      new CellError(new InputError(message), { sheet: sheets[0]?.name, row: sheets[0]?.rows[0]?.row ?? 1 }),
    ]);
  }
  const limit = reader.limits.edits;
  if (gathered.wishes.length > limit)
    throw new InputError(`A sheet may hold ${limit} changes (PLENUM_MAX_EDITS). Send it in parts.`, "LIMIT_EXCEEDED");
  return gathered;
}

/** Applies a table or a COBie workbook whole, or throws a SheetError with every fault. */
export function editFromSheet(
  reader: Reader,
  editor: Editor,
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
  return editor.commit(reader, id, async (project) => {
    if (!project) throw new InputError(`There is no project ${id}.`, "NOT_FOUND");
    const gathered = await gather(reader, project, sheets, options);
    const wishes = gathered.wishes.sort((a, b) => inOrder(a.place, b.place));
    const outcomes = await draftEdits(reader, project, wishes);
    const faults = [...gathered.faults, ...outcomes.filter((outcome) => outcome instanceof CellError)];
    if (faults.length) throw new SheetError(faults.sort((a, b) => inOrder(a.place, b.place)));

    const drafts = outcomes as DraftedEdit[];
    const changeAt = ({ entity, target, before, correction }: DraftedEdit, index: number): SheetChange => ({
      ...(wishes[index]?.place as CellPlace),
      id: reader.lastingIdOf(entity),
      name: entity.name,
      path: pathOfTarget(target),
      before,
      after: correction?.value,
      unit: correction?.fact?.unit?.symbol,
    });
    const changed = drafts.filter(changesAnything).length;
    const next = batchOfDrafts(reader, drafts, options);
    const result = {
      changed,
      unchanged: gathered.unchanged + drafts.length - changed,
      unmatched: gathered.unmatched.sort(inOrder),
      ignoredColumns: [...gathered.ignoredColumns],
      changes: options.dryRun
        ? drafts.flatMap((draft, index) => (changesAnything(draft) ? [changeAt(draft, index)] : []))
        : undefined,
    };
    return { next: options.dryRun ? undefined : next, result };
  });
}
