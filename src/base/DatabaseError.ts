/** A failure of the database that a caller may be told of. */
export class DatabaseError extends Error {
  constructor(
    readonly code: "DATABASE_UNAVAILABLE" | "TIMEOUT" | "STORE_UNUSABLE",
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}
