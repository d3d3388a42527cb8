import { randomUUID } from "node:crypto";
import { GraphQLError } from "graphql";
import { DatabaseError, FileError, InputError, SheetError, withFullDiskNamed } from "../base/index.js";
import { UnitError } from "../standard/index.js";

export interface PublicError {
  code: string;
  message: string;
  line?: number;
  reference?: string;
  faults?: SheetError["faults"];
}

/** Two things that graphql-js finds only while it runs a field, and that are no fault of the server's. */
function mistakeIn({ nodes, message }: GraphQLError): string | undefined {
  // It points into the query for a bad argument, such as a null variable where the argument has a default.
  if (nodes?.length) return message;
  if (/^Float cannot represent non numeric value: (-?Infinity|NaN)$/.test(message))
    return "The result is beyond the largest number, 1.8e308. Look for a huge value among those behind it, or ask in a larger unit.";
  return undefined;
}

/** What a caller may be told. Of anything unexpected that is only a reference, under which `log` gets all of it. */
export function publicError(thrown: unknown, log: (error: unknown, reference: string) => void): PublicError {
  const error = withFullDiskNamed(thrown);
  if (error instanceof FileError) return { code: error.code, message: error.message, line: error.line };
  if (error instanceof SheetError) return { code: error.code, message: error.message, faults: error.faults };
  if (error instanceof InputError || error instanceof DatabaseError)
    return { code: error.code, message: error.message };
  if (error instanceof UnitError) return { code: "BAD_USER_INPUT", message: error.message };
  const mistake = error instanceof GraphQLError && mistakeIn(error);
  if (mistake) return { code: "BAD_USER_INPUT", message: mistake };
  const reference = randomUUID();
  log(error, reference);
  return {
    code: "INTERNAL_SERVER_ERROR",
    message: `Something went wrong. The server's log has it under ${reference}.`,
    reference,
  };
}
