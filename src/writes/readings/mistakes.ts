import { InputError, mistakeIn } from "../../base/index.js";
import { UnitError } from "../../standard/index.js";

/** Names the item of a list argument that a mistake is in. */
export function mistakeInItem(argument: string, position: number, error: unknown): unknown {
  const path = [argument, String(position)];
  if (error instanceof UnitError) return new InputError(error.message, "WRONG_UNIT", [...path, "unit"]);
  return error instanceof InputError
    ? new InputError(error.message, error.code, [...path, ...(error.field ?? [])])
    : error;
}

/** Throws an AggregateError of every item's mistake. */
export async function checkEach<Item, Checked>(
  argument: string,
  items: readonly Item[],
  check: (item: Item, position: number) => Promise<Checked>,
): Promise<Checked[]> {
  const outcomes = await Promise.allSettled(items.map(check));
  const mistakes = outcomes.flatMap((outcome, position) =>
    outcome.status === "rejected" ? [mistakeInItem(argument, position, outcome.reason)] : [],
  );
  if (mistakes.length) throw mistakes.find((error) => !(error instanceof InputError)) ?? new AggregateError(mistakes);
  return outcomes.flatMap((outcome) => (outcome.status === "fulfilled" ? [outcome.value] : []));
}

/** A caller's mistake with its place put first; any other error as it is. */
export const mistakeAt = (place: string, error: unknown, code: string): unknown =>
  error instanceof InputError || error instanceof UnitError
    ? new InputError(`${place}: ${error.message}`, code)
    : error;

export const tooManyReadings = (limit: number): InputError =>
  mistakeIn(
    "series",
    `A request may hold ${limit} readings (PLENUM_MAX_READINGS). Send them in several.`,
    "LIMIT_EXCEEDED",
  );
