import { RE2JS } from "re2js";
import { InputError, quoted } from "../base/index.js";

/** A name, an RE2 expression for names, or any name. */
export type NameMatch = string | { pattern: string } | null;

const MAX_PATTERN_LENGTH = 500;
const MAX_PATTERN_STEPS = 2000;

/** A test for the start of a text. RE2 runs in time linear in the text, so no expression can stall the server. */
export function patternTest(source: string): (text: string) => boolean {
  if (source.length > MAX_PATTERN_LENGTH)
    throw new InputError(`A regular expression may have ${MAX_PATTERN_LENGTH} characters.`);
  let pattern: RE2JS;
  try {
    pattern = RE2JS.compile(source);
  } catch (error) {
    throw new InputError(
      `The regular expression ${quoted(source)} cannot be used (${(error as Error).message}). Look-around and back-references are not supported.`,
    );
  }
  if (pattern.programSize() > MAX_PATTERN_STEPS)
    throw new InputError(`The regular expression ${quoted(source)} repeats too much.`);
  return (text) => pattern.matcher(text).lookingAt();
}

export function nameTest(match: NameMatch): (name: string) => boolean {
  if (match === null) return () => true;
  return typeof match === "string" ? (name) => name === match : patternTest(match.pattern);
}
