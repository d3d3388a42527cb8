export type FileErrorCode =
  | "NOT_IFC"
  | "TRUNCATED"
  | "UNSUPPORTED_SCHEMA"
  | "UNSUPPORTED_FORMAT"
  | "AMBIGUOUS_ARCHIVE"
  | "MALFORMED_XML"
  | "INVALID_IDS"
  | "LIMIT_EXCEEDED";

/** Why a file cannot be read at all. */
export class FileError extends Error {
  constructor(
    readonly code: FileErrorCode,
    message: string,
    readonly line?: number,
  ) {
    super(message);
  }
}

export interface FileLimits {
  inflatedBytes: number;
  recordBytes: number;
  stringBytes: number;
  /** Brackets within brackets in one record, and definitions within definitions. */
  nesting: number;
}

export const DEFAULT_FILE_LIMITS: FileLimits = {
  inflatedBytes: 16 * 2 ** 30,
  recordBytes: 256 * 2 ** 20,
  stringBytes: 4 * 2 ** 20,
  nesting: 64,
};
