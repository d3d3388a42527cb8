import { DatabaseError, FileError, InputError, withFullDiskNamed } from "../../base/index.js";

/** An error's class and fields do not survive the way between threads, so those that a caller may be told are taken apart. */
export type PackedError =
  | ({ is: "file" } & Pick<FileError, "code" | "message" | "line">)
  | ({ is: "database" } & Pick<DatabaseError, "code" | "message">)
  | ({ is: "input" } & Pick<InputError, "code" | "message" | "field">)
  | { is: "other"; error: unknown };

export interface TaskMessage<Task> {
  task: Task;
  bookmarks: string[];
}

export type ThreadMessage<Result> =
  { progress: number } | { result: Result; bookmarks: string[] } | { failure: PackedError };

export function packError(thrown: unknown): PackedError {
  const error = withFullDiskNamed(thrown);
  if (error instanceof FileError) return { is: "file", code: error.code, message: error.message, line: error.line };
  if (error instanceof DatabaseError) return { is: "database", code: error.code, message: error.message };
  if (error instanceof InputError) return { is: "input", code: error.code, message: error.message, field: error.field };
  return { is: "other", error };
}

export function unpackError(packed: PackedError): unknown {
  if (packed.is === "file") return new FileError(packed.code, packed.message, packed.line);
  if (packed.is === "database") return new DatabaseError(packed.code, packed.message);
  return packed.is === "input" ? new InputError(packed.message, packed.code, packed.field) : packed.error;
}
