import { type EntityKey, type InputError, type Json, mistakeIn, quoted } from "../../base/index.js";
import { isDay } from "../../model/index.js";
import type { EditPath } from "../../search/index.js";

/** What a value must be. Of a new property that nothing is known of, it is open. */
export type ValueForm = "text" | "number" | "boolean" | "day" | "open";

export interface Given {
  value: Json;
  unit?: string;
}

/** One change that somebody asks for, not yet checked. */
export interface EditRequest {
  key: EntityKey;
  path: EditPath;
  /** A cell's text can be read only once it is known what it must be. `isList` tells that it may hold several values. */
  read(form: ValueForm, isList: boolean): Given;
  dataType?: string;
  reset?: boolean;
  /** In the unit that `read` gives. */
  expected?: Json;
  /** Says where a mistake is: in which item of a mutation, or in which cell. */
  locate(error: InputError): InputError;
}

export const wrongValue = (message: string, code = "BAD_USER_INPUT"): InputError => mistakeIn("value", message, code);

export const shownInMessage = (value: Json): string =>
  typeof value === "string" ? quoted(value) : JSON.stringify(value).slice(0, 200);

/** What IFC allows a label, and Excel a cell. */
export const [LONGEST_LABEL, LONGEST_TEXT] = [255, 32_000];

/** A text with nothing in it is no value. */
export function checkedText(value: Json, what: string, longest = LONGEST_LABEL): string | null {
  if (value === null) return null;
  if (typeof value !== "string") throw wrongValue(`${what} is a text; got ${shownInMessage(value)}. Put it in quotes.`);
  if (value.length > longest) throw wrongValue(`${what} may have ${longest} characters; got ${value.length}.`);
  if (/\p{Surrogate}/u.test(value)) throw wrongValue(`${what} holds half of a character.`);
  return value.trim() ? value : null;
}

export function checkedDay(value: Json, what: string): string {
  if (typeof value === "string" && isDay(value)) return value;
  throw wrongValue(`${what} is a day, such as 2026-07-01; got ${shownInMessage(value)}.`);
}

export function checkedTruth(value: Json, what: string): boolean {
  if (typeof value === "boolean") return value;
  throw wrongValue(`${what} is true or false; got ${shownInMessage(value)}.`);
}

export function checkedNumber(value: Json, what: string): number {
  if (typeof value === "number" && Number.isFinite(value)) return value;
  throw wrongValue(`${what} is a number; got ${shownInMessage(value)}.`);
}
