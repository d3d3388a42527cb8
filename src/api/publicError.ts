import { randomUUID } from "node:crypto";
import { DatabaseError, FileError, InputError } from "../base/index.js";
import { UnitError } from "../standard/index.js";

export interface PublicError {
  code: string;
  message: string;
  line?: number;
  reference?: string;
}

/** What a caller may be told. Of anything unexpected that is only a reference, under which `log` gets all of it. */
export function publicError(error: unknown, log: (error: unknown, reference: string) => void): PublicError {
  if (error instanceof FileError) return { code: error.code, message: error.message, line: error.line };
  if (error instanceof InputError || error instanceof DatabaseError)
    return { code: error.code, message: error.message };
  if (error instanceof UnitError) return { code: "BAD_USER_INPUT", message: error.message };
  const reference = randomUUID();
  log(error, reference);
  return {
    code: "INTERNAL_SERVER_ERROR",
    message: `Something went wrong. The server's log has it under ${reference}.`,
    reference,
  };
}
