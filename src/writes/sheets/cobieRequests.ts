import { type CellPlace, type EntityKey, foldCase, groupBy, isPresent, once } from "../../base/index.js";
import type { Cell, Row, SheetName, Workbook } from "../../export/index.js";
import {
  attributeRows,
  columnsOf,
  documentRows,
  gatherWorkbook,
  pathOfCell,
  requiredColumnsOf,
} from "../../export/index.js";
import { foldLabel, isEmailAddress, periodOf, yearsIn } from "../../model/index.js";
import { columnLetters, numberPartsOf, type SheetRow, type SheetValue, type Worksheet } from "../../read/index.js";
import { editPathOf } from "../../search/index.js";
import { converter, parseUnit, tryParseUnit } from "../../standard/index.js";
import { checkedNumber, wrongValue } from "../edits/index.js";
import { ColumnReader } from "./ColumnReader.js";
import type { FilledCell, SheetRequests } from "./SheetRequests.js";
import { columnReaderOf, isInstruction, isSameCell, saysNothing } from "./SheetRequests.js";

/** Each after those that its rows name. */
const SHEETS = "Contact Facility Floor Space Zone Type Component System Spare Resource Job Document".split(
  " ",
) as SheetName[];
const LENGTH_WORDS = { milli: "mm", centi: "cm", kilo: "km", met: "m", fe: "ft", foot: "ft", inch: "in" };
/** Beside those that COBie requires. The others come from how the models are built. */
const ALSO_READ: Partial<Record<SheetName, RegExp>> = {
  Contact: /^(Department|OrganizationCode|GivenName|FamilyName|Street|PostalBox|Town|StateRegion|PostalCode|Country)$/,
  Facility: /^Description$/,
  Floor: /^(Description|Height)$/,
  Space: /^(RoomTag|UsableHeight|GrossArea|NetArea)$/,
  Type: /^(?!Created|Ext|.*Unit$)/,
  Component: /^(Name|SerialNumber|TagNumber|BarCode|AssetIdentifier)$/,
};
const PERIOD_UNITS: Record<string, string> = {
  WarrantyDurationParts: "WarrantyDurationUnit",
  WarrantyDurationLabor: "WarrantyDurationUnit",
  ExpectedLife: "DurationUnit",
};

type Named = (column: string) => SheetValue | undefined;

const sheetNamed = (sheets: Worksheet[], name: string) =>
  sheets.find((sheet) => sheet.name?.trim().toLowerCase() === name.toLowerCase());

/** Tools write ExtIdentifier or ExternalIdentifier. */
const plainHeading = (cell: SheetValue) =>
  String(cell)
    .toLowerCase()
    .replace(/\s/g, "")
    .replace(/^external(facility)?/, "ext");

export const isCobie = (sheets: Worksheet[]): boolean =>
  ["Component", "Type"].some((name) =>
    sheetNamed(sheets, name)?.rows[0]?.cells.some((cell) =>
      /^(createdby|extidentifier|typename)$/.test(plainHeading(cell)),
    ),
  );

/** Compares a contractor's workbook with the one that Plenum would write, and takes the cells that differ. */
class CobieReader {
  /** By their sheet and name in the contractor's workbook: our own rows. */
  private readonly matches = new Map<string, Row>();

  constructor(
    private readonly book: Workbook,
    private readonly sheets: Worksheet[],
    private readonly gathered: SheetRequests,
  ) {}

  private open(name: string) {
    const sheet = sheetNamed(this.sheets, name) ?? { rows: [] };
    const [header, ...rows] = sheet.rows;
    const indexOf = once((column: string) => header?.cells.map(plainHeading).indexOf(plainHeading(column)) ?? -1);
    const cellsOf =
      ({ cells }: SheetRow): Named =>
      (column) =>
        saysNothing(cells[indexOf(column)]) ? undefined : cells[indexOf(column)];
    function placeOf({ row }: SheetRow, column: string): CellPlace {
      return { sheet: sheet.name, row, column, cell: columnLetters(indexOf(column)) + row };
    }
    const readerOf = once((column: string) => columnReaderOf(sheet, rows, indexOf(column), this.gathered.notation));
    return { rows, cellsOf, placeOf, readerOf };
  }

  private readonly unitOf = once((column: "LinearUnits" | "AreaUnits"): string => {
    const { rows, cellsOf } = this.open("Facility");
    const written = String((rows[0] && cellsOf(rows[0])(column)) ?? "meters").toLowerCase();
    const length = Object.entries(LENGTH_WORDS).find(([word]) => written.includes(word));
    return length ? length[1] + (column === "AreaUnits" ? "2" : "") : written;
  });

  /** Our own sheets have metres and years, whatever the contractor's have. */
  private inOurUnits(column: string, cells: Named, reader: ColumnReader): Pick<FilledCell, "value" | "unit"> {
    const value = cells(column) as SheetValue;
    const periodUnit = PERIOD_UNITS[column];
    const size = /^Nominal|Height$/.test(column) ? "LinearUnits" : column.endsWith("Area") ? "AreaUnits" : undefined;
    if (isInstruction(value) || !(periodUnit || size))
      return { value: column === "Space" ? (String(value).split(",")[0] as string).trim() : value };
    const given = reader.read(value, "number");
    const number = checkedNumber(given.value, column);
    if (size) {
      const unit = size === "AreaUnits" ? "m2" : "m";
      return { value: converter(parseUnit(given.unit ?? this.unitOf(size)), parseUnit(unit))(number), unit };
    }
    const unit = given.unit ?? String(cells(periodUnit as string) ?? "year");
    const period = periodOf({ name: column, kind: "SINGLE", value: number }, unit);
    if (!period && number !== 0) throw wrongValue(`${number} ${cells(periodUnit as string)} is no period.`);
    return { value: period ? yearsIn(period) : "" };
  }

  private async ownRowsOf(name: SheetName): Promise<Row[]> {
    if (name !== "Document")
      return [...new Map(this.book.rowsOf(name).map((row) => [row.Name ?? row.Email, row])).values()];
    const rows: Row[] = [];
    for await (const batch of documentRows(this.book)) rows.push(...batch);
    return rows;
  }

  async readSheet(name: SheetName): Promise<void> {
    const { book, gathered } = this;
    const { rows, cellsOf, placeOf, readerOf } = this.open(name);
    const own = rows.length ? await this.ownRowsOf(name) : [];
    const byName = groupBy(own, (row) => foldLabel(String(row.Name ?? row.Email)));
    const byIdentifier = groupBy(own, (row) => row.ExtIdentifier ?? row.ExternalIdentifier);
    const byKey = new Map(own.flatMap((row) => (book.subjects.get(row) ?? []).map((key) => [key, row])));
    const columns = columnsOf(name).filter(
      (column) => requiredColumnsOf(name).includes(column) || ALSO_READ[name]?.test(column),
    );

    /** With whether it was found by more than its name, and so may be renamed. */
    async function match(cells: Named, rowName: string): Promise<[Row | undefined, boolean]> {
      const identified =
        cells("ExtIdentifier") === undefined ? [] : (byIdentifier.get(String(cells("ExtIdentifier"))) ?? []);
      if (identified.length === 1) return [identified[0], true];
      const labels =
        name === "Component"
          ? ["AssetIdentifier", "BarCode", "SerialNumber", "TagNumber"].flatMap((column) => cells(column) ?? [])
          : [];
      const named = byName.get(foldLabel(rowName))?.[0];
      for (const label of named ? [] : labels.map(String)) {
        const key = await gathered.directory.theOne(await gathered.directory.byLabel(label), label);
        if (key !== undefined) return [byKey.get(key), false];
      }
      return [named, false];
    }

    for (const row of rows) {
      const cells = cellsOf(row);
      const naming = name === "Contact" ? "Email" : "Name";
      const rowName = String(cells(naming) ?? "");
      const [found, isSure] = (await gathered.attempt(placeOf(row, naming), () => match(cells, rowName))) ?? [];
      // A contact that is new is kept, since a type may name it as its maker.
      const contact = { Email: rowName, Company: isEmailAddress(rowName) ? undefined : rowName };
      const ours: Row | undefined = found ?? (name === "Contact" && rowName ? contact : undefined);
      if (!ours) {
        gathered.unmatched.push({ sheet: name, row: row.row, key: String(cells("ExtIdentifier") ?? rowName) });
        continue;
      }
      this.matches.set(`${name} ${foldLabel(rowName)}`, ours);
      for (const column of columns.filter((each) => cells(each) !== undefined && (each !== "Name" || isSure))) {
        const place = placeOf(row, column);
        await gathered.attempt(place, async () => {
          const isOurs = (value: SheetValue) => isSameCell(value, ours[column], false);
          const isAsWritten = isOurs(cells(column) as SheetValue) && Number.isNaN(Number(cells(column)));
          const said = isAsWritten ? { value: "" } : this.inOurUnits(column, cells, readerOf(column));
          const isSameRoom = column === "Space" && String(ours.Space).split(",").includes(String(said.value));
          if (said.value === "" || isOurs(said.value) || isSameRoom) gathered.unchanged++;
          else await this.requestFor(name, ours, column, { ...said, column: readerOf(column), place });
        });
      }
    }
  }

  private async requestFor(name: SheetName, ours: Row, column: string, cell: Omit<FilledCell, "key" | "path">) {
    const rowName = this.book.contacts.names.get(ours) ?? String(ours.Name ?? ours.Email);
    const { path } = editPathOf(pathOfCell(name, rowName, column));
    let typed = cell;
    // With its unit in the text, a period does not depend on another property.
    const text = PERIOD_UNITS[column] ? `${cell.value} years` : cell.value;
    if (path.is === "property" && !cell.unit && !isInstruction(cell.value))
      typed = { ...cell, value: text, form: "text", dataType: "IfcText" };
    if (cell.unit) typed = { ...cell, dataType: cell.unit === "m" ? "IfcLengthMeasure" : "IfcAreaMeasure" };
    const room = path.is === "space" ? this.ownRoom(String(cell.value)) : undefined;
    if (room !== undefined)
      typed = { ...cell, value: this.book.reader.lastingIdOf(await this.book.reader.statedEntity(room)) };
    const keys = this.book.subjects.get(ours) ?? [this.book.context?.entity.key].filter(isPresent);
    for (const key of keys) await this.gathered.add({ ...typed, key, path });
  }

  private ownRoom(name: string): EntityKey | undefined {
    const row = this.matches.get(`Space ${foldLabel(name)}`);
    return row && this.book.subjects.get(row)?.[0];
  }

  async readAttributes(): Promise<void> {
    const { rows, cellsOf, placeOf } = this.open("Attribute");
    const own = new Map<string, Row>();
    const nameOf = (sheet: Cell | undefined, row: Cell | undefined, name: Cell | undefined) =>
      foldLabel(`${sheet}\n${row}\n${name}`);
    if (!rows.length) return;
    const entries = new Map(this.book.entries.map(({ sheet, row }) => [`${sheet} ${foldLabel(row.Name)}`, row]));
    for await (const batch of attributeRows(this.book))
      for (const row of batch) own.set(nameOf(row.SheetName, row.RowName, row.Name), row);
    for (const row of rows) {
      const cells = cellsOf(row);
      const [value, name] = [cells("Value"), cells("Name")];
      if (value === undefined || name === undefined) continue;
      const sheet = SHEETS.find((each) => foldCase(each) === foldCase(String(cells("SheetName"))));
      const holderName = `${sheet} ${foldLabel(String(cells("RowName")))}`;
      const holder = this.matches.get(holderName) ?? entries.get(holderName);
      const keys = holder && this.book.subjects.get(holder);
      if (!holder || !keys) {
        this.gathered.unmatched.push({ sheet: "Attribute", row: row.row, key: String(cells("RowName") ?? "") });
        continue;
      }
      const ours = own.get(nameOf(sheet, holder.Name, name));
      if (ours && isSameCell(value, ours.Value, false)) {
        this.gathered.unchanged++;
        continue;
      }
      const set = String(ours?.ExtObject ?? cells("ExtObject") ?? "COBie_Attribute");
      const path = { is: "property", set, name: String(name).replace(`${set}.`, "") } as const;
      const unit = numberPartsOf(String(value))
        ? tryParseUnit(String(cells("Unit") ?? "").replace(/re(s?)$/, "er$1"))?.symbol
        : undefined;
      const column = new ColumnReader(() => [value], this.gathered.notation);
      for (const key of keys) await this.gathered.add({ key, path, value, column, unit, place: placeOf(row, "Value") });
    }
  }
}

export async function gatherCobie(sheets: Worksheet[], gathered: SheetRequests): Promise<void> {
  const cobie = new CobieReader(await gatherWorkbook(gathered.view.reader, gathered.view.project), sheets, gathered);
  for (const name of SHEETS) await cobie.readSheet(name);
  await cobie.readAttributes();
}
