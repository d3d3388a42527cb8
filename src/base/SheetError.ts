import { InputError, quoted } from "./InputError.js";

export interface CellPlace {
  /** Of a workbook. */
  sheet?: string;
  row: number;
  /** Its heading. */
  column?: string;
  /** Such as C5. */
  cell?: string;
}

export class CellError extends InputError {
  constructor(
    { message, code }: Pick<InputError, "message" | "code">,
    readonly place: CellPlace,
  ) {
    super(message, code);
  }
}

export function describePlace({ sheet, row, column, cell }: CellPlace): string {
  const where = [sheet && `sheet ${quoted(sheet)}`, `row ${row}`, column && `column ${quoted(column)}`]
    .filter(Boolean)
    .join(", ");
  return `${where.charAt(0).toUpperCase()}${where.slice(1)}${cell ? ` (${cell})` : ""}`;
}

const FAULTS_IN_MESSAGE = 20;

/** Every fault of a sheet, of which nothing was applied. */
export class SheetError extends InputError {
  readonly faults: (CellPlace & { code: string; message: string })[];

  constructor(errors: readonly CellError[]) {
    const lines = errors.slice(0, FAULTS_IN_MESSAGE).map(({ place, message }) => `${describePlace(place)}: ${message}`);
    const more = errors.length > lines.length ? [`And ${errors.length - lines.length} more.`] : [];
    super([...lines, ...more, "Nothing was changed."].join("\n"), "INVALID_SHEET");
    this.faults = errors.map(({ place, code, message }) => ({ ...place, code, message }));
  }
}
