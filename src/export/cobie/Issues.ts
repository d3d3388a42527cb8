import { type EntityKey, isPresent } from "../../base/index.js";
import type { ByKey } from "../../building/index.js";
import type { Row, SheetName } from "./columns.js";
import { gapsIn, pathOfCell } from "./rules.js";
import type { Workbook } from "./Workbook.js";

/** COBie wants at least one row in each of these. */
const NEVER_EMPTY: SheetName[] = ["Contact", "Facility", "Floor", "Space", "Type", "Component"];

const IDS_NAMED = 100;

/** The Issue sheet: each row that breaks one of COBie's quality rules, with the edit that mends it. */
export class Issues {
  private readonly reported = new Set<string>();
  /** It has its own, since every row would need the same edit. */
  private lacksAuthor = false;

  constructor(
    private readonly book: Workbook,
    private readonly idOf: ByKey<string>,
  ) {}

  private add(sheet: SheetName, name: string | undefined, Description: string, Mitigation: string): void {
    const { book } = this;
    const { CreatedBy, CreatedOn } = book.contacts.rows[0] ?? {};
    const rows = book.rowsOf("Issue");
    rows.push({
      Name: `Issue ${rows.length + 1}`,
      CreatedBy,
      CreatedOn,
      Type: "Omission",
      Risk: "Unknown",
      Chance: "Has Occurred",
      Impact: "Unknown",
      SheetName1: sheet,
      RowName1: name,
      SheetName2: sheet,
      RowName2: name,
      Description,
      Owner: CreatedBy,
      Mitigation,
      ExtSystem: "Plenum",
    });
  }

  private editOn(keys: readonly EntityKey[] | undefined, paths: string[]): string {
    const ids = (keys ?? [this.book.context?.entity.key].filter(isPresent)).slice(0, IDS_NAMED).map(this.idOf);
    const more = (keys?.length ?? 0) > IDS_NAMED ? " and the type's other components" : "";
    return `Fill in the cells and send the workbook back, or edit ${paths.join(", ")} of ${ids.join(", ") || "an IfcProject"}${more}`;
  }

  checkRow(sheet: SheetName, row: Row): void {
    const name = String(row.Name ?? row.Email);
    const all = gapsIn(sheet, row);
    const gaps = all.filter((column) => column !== "CreatedBy");
    if (gaps.length < all.length && !this.lacksAuthor) {
      this.lacksAuthor = true;
      this.add(
        sheet,
        name,
        "Missing in every row: CreatedBy",
        this.editOn(undefined, [pathOfCell(sheet, name, "CreatedBy")]),
      );
    }
    if (!gaps.length || this.reported.has(`${sheet} ${name}`)) return;
    this.reported.add(`${sheet} ${name}`);
    const paths = gaps.map((column) => pathOfCell(sheet, this.book.contacts.names.get(row) ?? name, column));
    this.add(sheet, name, `Missing: ${gaps.join(", ")}`, this.editOn(this.book.subjects.get(row), paths));
  }

  checkSheets(): void {
    for (const sheet of NEVER_EMPTY.filter((each) => !this.book.rowsOf(each).length))
      this.add(sheet, undefined, `The ${sheet} sheet has no row`, "Import a model that has one");
    for (const { Name } of this.book.rowsOf("Facility").slice(1))
      this.add(
        "Facility",
        String(Name),
        "COBie takes one facility",
        "Join two that are one with locationMatchSet, or give each a project of its own",
      );
  }
}
