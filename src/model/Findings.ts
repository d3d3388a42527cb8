import type { FileEntity } from "./model.js";

/** These are found while a project settles, after the import. */
const GEOMETRY_FINDING_CODES = ["BODY_FAILED", "GEOMETRY_FAILED", "FAR_FROM_PROJECT"] as const;

export const FINDING_CODES = [
  "TEXT_ENCODING",
  "MALFORMED_RECORD",
  "UNKNOWN_CLASS",
  "DANGLING_REFERENCE",
  "DUPLICATE_GLOBAL_ID",
  "INVALID_GLOBAL_ID",
  "MISSING_UNIT",
  "AMBIGUOUS_DATE",
  "CYCLE",
  "OPEN_PORT",
  "CONFLICTING_FLOW",
  "SET_NOT_APPLICABLE",
  "WRONG_DATA_TYPE",
  "VALUE_NOT_ALLOWED",
  "MISSING_METHOD_OF_MEASUREMENT",
  "TYPE_NOT_REFLECTED",
  "UNEXPECTED_PART",
  "UNEXPECTED_CONSTITUENT",
  "MISSING_PORT",
  "NO_LOCATION",
  "NO_TYPE",
  ...GEOMETRY_FINDING_CODES,
] as const;
export type FindingCode = (typeof FINDING_CODES)[number];

export const isGeometryFinding = (code: FindingCode): boolean => GEOMETRY_FINDING_CODES.some((each) => each === code);

export interface Finding<Subject = FileEntity> {
  code: FindingCode;
  message: string;
  line?: number;
  entity?: Subject;
}

export interface FindingCount {
  code: FindingCode;
  count: number;
}

export const EXAMPLES_PER_CODE = 10_000;

/** Exact counts, and a bounded number of examples of each code. */
export class Findings {
  private readonly byCode = new Map<FindingCode, { count: number; examples: Finding[] }>();

  /** A message given as a function is only made if it is kept. */
  add(code: FindingCode, message: string | (() => string), where?: FileEntity | number): void {
    const found = this.byCode.get(code) ?? { count: 0, examples: [] };
    if (found.count++ === 0) this.byCode.set(code, found);
    if (found.examples.length >= EXAMPLES_PER_CODE) return;
    const place = typeof where === "object" ? { entity: where, line: where.line } : { line: where };
    found.examples.push({ code, message: typeof message === "string" ? message : message(), ...place });
  }

  get counts(): FindingCount[] {
    return FINDING_CODES.map((code) => ({ code, count: this.byCode.get(code)?.count ?? 0 })).filter(
      ({ count }) => count,
    );
  }

  /** By code, then by line. */
  get examples(): Finding[] {
    return FINDING_CODES.flatMap(
      (code) => this.byCode.get(code)?.examples.toSorted((a, b) => (a.line ?? 0) - (b.line ?? 0)) ?? [],
    );
  }
}
