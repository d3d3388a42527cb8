/** A failure of the database that a caller may be told of. */
export class DatabaseError extends Error {
  constructor(
    readonly code: "DATABASE_UNAVAILABLE" | "TIMEOUT" | "STORE_UNUSABLE" | "STORAGE_FULL",
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** A write to a full disk as an error for the caller; any other error as it is. Only the temporary folder is written to. */
export function withFullDiskNamed(error: unknown): unknown {
  const { code } = (error ?? {}) as NodeJS.ErrnoException;
  if (code !== "ENOSPC" && code !== "EDQUOT") return error;
  const message =
    "The server's temporary folder is full, so nothing was changed. Make room there, or set TMPDIR to a larger one.";
  return new DatabaseError("STORAGE_FULL", message, { cause: error });
}
