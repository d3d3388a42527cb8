import { RE2JS } from "re2js";
import { InputError, quoted } from "../model/InputError.js";
import type { NameMatch } from "./tree.js";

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

export interface Word {
  match: NonNullable<NameMatch>;
  bare: boolean;
  position: number;
}

/** The text of a selector or of a list of columns, read from left to right. */
export class SelectorText {
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly what: string,
  ) {}

  /** Of the next token, from 1. */
  get position(): number {
    this.take(/\s*/y);
    return this.at + 1;
  }

  get ended(): boolean {
    return this.position > this.text.length;
  }

  fail(problem: string, position = this.position): never {
    const near = this.text.slice(position - 1, position + 19);
    throw new InputError(
      `In the ${this.what} at position ${position}${near ? ` (${quoted(near)})` : ", the end"}: ${problem}`,
    );
  }

  /** Takes what a sticky expression matches after any white space. */
  take(token: RegExp): string | undefined {
    while (/\s/.test(this.text[this.at] ?? "")) this.at++;
    token.lastIndex = this.at;
    const found = token.exec(this.text)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }

  slice(from: number): string {
    return this.text.slice(from - 1, this.at).trim();
  }

  /** Bare text, text in double quotes, or a /regular expression/. */
  word(bare: RegExp, expected: string): Word {
    const { position } = this;
    const inQuotes = this.take(/"(?:[^"\\]|\\.)*"/y);
    if (inQuotes) return { match: inQuotes.slice(1, -1).replaceAll('\\"', '"'), bare: false, position };
    const pattern = this.take(/\/[^/]+\//y)?.slice(1, -1);
    if (pattern) {
      this.attempt(() => patternTest(pattern), position);
      return { match: { pattern }, bare: false, position };
    }
    if (this.take(/["/]/y)) this.fail("this quote or regular expression is never closed.", position);
    return { match: this.take(bare) ?? this.fail(`expected ${expected}.`), bare: true, position };
  }

  /** Adds the position to an error. */
  attempt<Result>(run: () => Result, position: number): Result {
    try {
      return run();
    } catch (error) {
      if (error instanceof InputError) this.fail(error.message, position);
      throw error;
    }
  }
}
