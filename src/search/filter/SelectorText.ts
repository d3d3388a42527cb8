import { InputError, quoted } from "../../base/index.js";
import { type NameMatch, patternTest } from "../../model/index.js";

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
