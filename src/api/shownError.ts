import { unwrapResolverError } from "@apollo/server/errors";
import { GraphQLError, type GraphQLFormattedError } from "graphql";
import { BudgetError } from "../base/index.js";
import type { Context } from "./context.js";
import { type PublicError, publicError } from "./publicError.js";

/** These tell `userErrors` apart; at the top level each is a caller's mistake like any other. */
const MISTAKES = ["NOT_FOUND", "WRONG_KIND"];

/** A batch that fails does so for every field in it, and is logged once. */
const told = new WeakMap<object, PublicError>();

/** A failed budget belongs to no one field. */
const causeOf = (error: unknown) =>
  error instanceof GraphQLError && error.originalError instanceof BudgetError
    ? error.originalError
    : unwrapResolverError(error);

export function explainedError(error: unknown, log: Context["log"]): PublicError {
  const cause = causeOf(error);
  const known =
    told.get(Object(cause)) ??
    publicError(cause, (err, reference) => log.error({ err, reference }, "unexpected error"));
  told.set(Object(cause), known);
  return known;
}

/** An error as it stands in an answer. */
export function shownError(
  formatted: GraphQLFormattedError,
  error: unknown,
  log: Context["log"],
): GraphQLFormattedError {
  if (causeOf(error) instanceof GraphQLError && !formatted.path) return formatted;
  const { message, code, reference } = explainedError(error, log);
  return { ...formatted, message, extensions: { code: MISTAKES.includes(code) ? "BAD_USER_INPUT" : code, reference } };
}
