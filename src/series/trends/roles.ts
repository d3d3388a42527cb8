import { InputError, quoted } from "../../base/index.js";
import { foldLabel } from "../../model/index.js";
import { qualityOfWords } from "./cells.js";
import { type ColumnProfile, type ColumnRole, isColumnNamed, isMost, profileOf, type TrendColumn } from "./columns.js";
import { isTimeHint, textOfCell } from "./findHeader.js";
import { type HeadingHint, zoneOfHeading } from "./headings.js";
import type { TrendTable } from "./tableUnder.js";
import { unitOnTrend } from "./trendUnit.js";

export interface RoleOptions {
  /** By heading or letter. */
  roles?: [column: string, role: ColumnRole][];
  subject?: string;
  /** What the subjects go by, as `foldLabel` has it. */
  subjectTexts?: ReadonlySet<string>;
}

/** Works out each column's role: first what flags and plain headings say, then what the cells show. */
class RoleFinder {
  readonly columns: ColumnProfile[];

  constructor(
    private readonly table: TrendTable,
    private readonly options: RoleOptions,
  ) {
    this.columns = table.headings.map((heading, index) => profileOf(table, heading, index));
    for (const [name, role] of options.roles ?? []) {
      const byHeading = this.columns.filter(({ heading }) => isColumnNamed(name, heading, -1));
      for (const column of byHeading.length
        ? byHeading
        : this.columns.filter(({ heading, index }) => isColumnNamed(name, heading, index)))
        this.settle(column, role, "was left out");
    }
    this.findTimes();
    this.findRemarks();
    this.findValues();
    this.findLabels();
  }

  private settle(column: ColumnProfile | undefined, role: ColumnRole, why?: string): void {
    if (column) Object.assign(column, { role, why: role === "ignore" ? why : undefined, isSettled: true });
  }

  private open(test: (column: ColumnProfile) => boolean = () => true): ColumnProfile[] {
    return this.columns.filter((column) => !column.isSettled && test(column));
  }

  private hinted(...hints: HeadingHint[]): ColumnProfile[] {
    return this.open(({ heading }) => hints.some((hint) => hint === heading.hint));
  }

  private all(...roles: ColumnRole[]): ColumnProfile[] {
    return this.columns.filter(({ role }) => roles.includes(role));
  }

  private findTimes(): void {
    const ofKind = (kind: ColumnProfile["kind"]) => this.open((column) => column.kind === kind);
    const [whole, dates, clocks] = [ofKind("time"), ofKind("date"), ofKind("clock")];
    const isNumberAfter = ({ index }: ColumnProfile) =>
      ["number", "state"].includes(this.columns[index + 1]?.kind ?? "");
    if (this.all("time").length) {
      if (["clock", "number"].includes(this.all("time")[0]?.kind ?? "") && !this.all("date").length)
        this.settle(dates[0] ?? whole[0], "date");
    } else if (
      clocks.length &&
      (dates.length || this.all("date").length || whole.some(({ heading }) => heading.hint === "date"))
    ) {
      if (!this.all("date").length)
        this.settle(dates[0] ?? whole.find(({ heading }) => heading.hint === "date"), "date");
      this.settle(clocks[0], "time");
    } else if (whole.length > 1 && whole.every(isNumberAfter)) {
      // Each series has its own times.
      for (const column of whole) this.settle(column, "time");
    } else {
      const merit = ({ heading, texts }: ColumnProfile) =>
        4 * Number(texts.length > 1) +
        2 * Number(Boolean(zoneOfHeading(heading.text)) || /Z$|[+-]\d\d:?\d\d$/.test(texts[0] ?? "")) +
        3 * Number(isTimeHint(heading));
      if (!this.all("date").length)
        this.settle(
          whole.toSorted((a, b) => merit(b) - merit(a))[0] ?? dates[0] ?? this.hinted("time", "date")[0],
          "time",
        );
      // A time of day that cannot be read must not be passed over.
      if (this.all("time")[0]?.kind === "date" && this.hinted("time")[0]?.texts.length) {
        this.settle(this.all("time")[0], "date");
        this.settle(this.hinted("time")[0], "time");
      }
    }
    for (const column of this.open(
      ({ kind, heading }) => ["time", "date", "clock"].includes(kind) || heading.hint === "time",
    ))
      this.settle(column, "ignore", "is another time");
    this.settle(this.hinted("zone")[0], "zone");
  }

  private counts({ index }: ColumnProfile): boolean {
    const { rows } = this.table;
    const at = (row: number) => Number(textOfCell(rows[row]?.cells[index]) || Number.NaN);
    return rows.length > 1 && Number.isInteger(at(0)) && rows.every((_, row) => at(row) === at(0) + row);
  }

  private isCounter(column: ColumnProfile): boolean {
    const { heading, kind, texts, index } = column;
    if (heading.hint === "counter") return kind === "number" && texts.every((text) => /^\d+([.,]0*)?$/.test(text));
    // Under `ID`, 1, 2, 3 may be the subjects, unless something else names those.
    const hasOtherLabel =
      this.options.subject ||
      !this.hinted("value").length ||
      this.open((other) => other !== column && other.kind === "text").length;
    return (
      index < (this.all("time", "date")[0]?.index ?? 0) &&
      this.counts(column) &&
      (heading.hint !== "subject" || Boolean(hasOtherLabel))
    );
  }

  /** A column called Status may as well say whether a pump runs, so its cells decide. */
  private isStatus(column: ColumnProfile): boolean {
    const {
      heading: { hint, title },
      kind,
      texts,
    } = column;
    const others = this.open((other) => other !== column && other.kind === "number");
    const isBesideOneValue = others.length === 1 || others.some(({ heading }) => heading.hint === "value");
    const hasWords =
      texts.some((text) => qualityOfWords(text) && /\p{L}{2}/u.test(text)) &&
      !texts.some((text) => /^(on|off)$/i.test(text));
    if (hint === "isGood" || hint === "isBad") return others.some(({ heading }) => heading.hint === "value");
    if (hint === "quality")
      return hasWords || (others.length > 0 && (kind === "number" || !/status|statut/i.test(title)));
    if (/quality$/i.test(title) && others.some(({ heading }) => heading.title && title.startsWith(heading.title)))
      return true;
    const isCalledSo = /(status|quality|flags?|reliability)$/i.test(title);
    return hasWords && kind !== "state" && (isCalledSo || (isBesideOneValue && texts.every(qualityOfWords)));
  }

  /** Counters, notes, units and statuses. */
  private findRemarks(): void {
    for (const column of this.open()) {
      const { hint, title } = column.heading;
      if (/^(hour|minute)$/i.test(title) && this.all("time")[0]?.kind === "date")
        throw new InputError(
          `The dates have no time of day, and the column ${quoted(title)} may hold it. Pass --column ${title}=time if it does, or --ignore ${title}.`,
        );
      const isUnit =
        hint === "unit" &&
        (isMost(column.texts, (text) => unitOnTrend(text) !== undefined) || !this.namesSubjects(column));
      if (this.isCounter(column)) this.settle(column, "ignore", "counts the rows");
      else if (hint === "note" || hint === "bookkeeping") this.settle(column, "ignore", "is no reading");
      else if (isUnit || hint === "set") this.settle(column, isUnit ? "unit" : "set");
      else if (this.isStatus(column)) this.settle(column, "quality");
    }
  }

  private namesSubjects({ texts }: ColumnProfile): boolean {
    return isMost(texts, (text) => this.options.subjectTexts?.has(foldLabel(text)) ?? false);
  }

  private findValues(): void {
    const holdsReadings = ({ kind }: ColumnProfile) => kind === "number" || kind === "state";
    const named = this.hinted("value").filter(
      (column) => holdsReadings(column) || !/state/i.test(column.heading.title),
    );
    const isLabel = ({ heading, kind, texts }: ColumnProfile) =>
      ["subject", "name", "point", "either"].includes(heading.hint ?? "") &&
      !heading.unit &&
      kind !== "state" &&
      texts.every((text) => !/^-?\d+[.,]\d+$/.test(text));
    const candidates = this.open((column) => holdsReadings(column) && !isLabel(column));
    // `State` and `Mean` are the value only where nothing is called that.
    const plain = named.filter(({ heading }) => !/^(state|mean)$/i.test(heading.title));
    const values = plain.length ? plain : candidates.length === 1 ? named : [];
    if (!this.all("value", "series").length || this.all("series").length)
      for (const column of values) this.settle(column, values.length === 1 ? "value" : "series");
    const isLong = this.all("value").length > 0;
    for (const column of candidates.filter(({ isSettled }) => !isSettled)) {
      if (!isLong && column.heading.text) this.settle(column, "series");
      else if (!isLong) this.settle(column, "ignore", "has no heading");
    }
  }

  /** Whether rows that agree in their time and in the labels so far differ in this column. */
  private tellsRowsApart({ index }: ColumnProfile): boolean {
    const keyColumns = this.all("time", "date", "subject", "name", "point", "set");
    const seen = new Map<string, string>();
    return this.table.rows.some(({ cells }) => {
      const [key, own] = [keyColumns.map((column) => cells[column.index]).join("\0"), textOfCell(cells[index])];
      const other = seen.get(key) ?? own;
      seen.set(key, own);
      return other !== own;
    });
  }

  private findLabels(): void {
    const isLong = this.all("value").length > 0;
    const usable = (columns: ColumnProfile[]) => columns.filter(({ texts }) => texts.length);
    if (!this.all("subject").length) {
      const hinted = usable(this.hinted("subject"));
      const known = this.open(
        (column) => (column.kind === "text" || column.heading.hint === "subject") && this.namesSubjects(column),
      );
      this.settle(hinted.find((column) => known.includes(column)) ?? known[0] ?? hinted[0], "subject");
    }
    // A `field` is finer than the `measurement` that it is in.
    const names = usable(this.hinted("name")).sort(
      (a, b) => Number(/measurement/i.test(a.heading.title)) - Number(/measurement/i.test(b.heading.title)),
    );
    if (!this.all("name").length && isLong) this.settle(names[0] ?? usable(this.hinted("either"))[0], "name");
    if (!this.all("subject").length && this.all("name").length === Number(isLong))
      this.settle(usable(this.hinted("either"))[0], "subject");
    if (!this.all("name", "point").length) this.settle(usable(this.hinted("point", "name"))[0], "point");
    for (const column of this.open()) {
      const isText =
        column.kind === "text" || ["subject", "name", "point", "either"].includes(column.heading.hint ?? "");
      // With nothing else to name the series, a text that changes is all that could.
      const isOnlyName =
        isLong &&
        isText &&
        column.isFull &&
        !this.all("name", "point").length &&
        (column.texts.length > 1 || !this.all("subject").length);
      const mayLabel = column.texts.length > 1 && (isText || column.texts.every((text) => /^\d+$/.test(text)));
      if (
        (isOnlyName && column.heading.hint !== "quality") ||
        (mayLabel && column.isFull && this.tellsRowsApart(column))
      )
        this.settle(column, this.all("name", "point", "subject").length ? "name" : "point");
      else
        this.settle(
          column,
          "ignore",
          column.kind === "empty" ? "is empty" : isText ? "holds text" : "stands beside the value",
        );
    }
  }
}

export const columnsOfTrend = (table: TrendTable, options: RoleOptions): TrendColumn[] =>
  new RoleFinder(table, options).columns.map(({ index, heading, role, why }) => ({ index, heading, role, why }));
