import { FileError, type FileLimits } from "../../base/index.js";
import { decodeString, type TextFault } from "./decodeString.js";
import { sectionSignEnd } from "./sectionSign.js";
import { Enumeration, Reference, Typed, type Value } from "./values.js";

export class RecordSyntaxError extends Error {}

export type ValueFault = TextFault | "not a finite number" | "derived value";

const [QUOTE, DOUBLE_QUOTE, HASH, DOLLAR, OPEN, CLOSE, STAR, COMMA, DOT, SLASH, BACKSLASH] = [
  39, 34, 35, 36, 40, 41, 42, 44, 46, 47, 92,
];
const NUMBER = /[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?(?![\w.#])/y;
// As C runtimes print them: nan., -nan(ind)., inf, 1.#INF, -1.#IND00
const NOT_FINITE = /[+-]?(?:nan(?:\(\w*\))?|inf(?:inity)?|1\.#\w+)\.?0*(?!\w)/iy;

const isDigit = (code: number) => code >= 48 && code <= 57;
const isWordPart = (code: number) => ((code | 32) >= 97 && (code | 32) <= 122) || isDigit(code) || code === 95;

/** Parses the bracketed parameters of one record, from text that has one character for each byte. */
export class ParameterParser {
  private text = "";
  private at = 0;
  private end = 0;
  private readonly enumerations = new Map<string, Enumeration>();

  constructor(
    private readonly limits: FileLimits,
    private readonly report: (fault: ValueFault) => void,
  ) {}

  parse(text: string, start: number, end: number): Value[] {
    this.text = text;
    this.at = start;
    this.end = end;
    if (this.next() !== OPEN) this.fail("an opening bracket");
    const values = this.list(0);
    if (this.next() !== -1) this.fail("the end of the record");
    return values;
  }

  private fail(expected: string): never {
    const found = this.text.slice(this.at, Math.min(this.at + 20, this.end));
    throw new RecordSyntaxError(`expected ${expected}, found ${found ? JSON.stringify(found) : "the end"}`);
  }

  /** The next character that is no white space or comment, without taking it. */
  private next(): number {
    const { text, end } = this;
    for (let at = this.at; at < end; at++) {
      const code = text.charCodeAt(at);
      if (code === SLASH && text.charCodeAt(at + 1) === STAR) at = text.indexOf("*/", at + 2) + 1 || end;
      else if (code > 32) {
        this.at = at;
        return code;
      }
    }
    this.at = end;
    return -1;
  }

  private list(depth: number): Value[] {
    if (depth > this.limits.nesting) {
      throw new FileError(
        "LIMIT_EXCEEDED",
        `A record nests more than ${this.limits.nesting} brackets (PLENUM_MAX_FILE_NESTING).`,
      );
    }
    const values: Value[] = [];
    this.at++;
    let code = this.next();
    while (code !== CLOSE) {
      values.push(this.value(code, depth));
      code = this.next();
      if (code === COMMA) {
        this.at++;
        code = this.next();
        if (code === CLOSE) this.fail("a value");
      } else if (code !== CLOSE) this.fail("a comma or a closing bracket");
    }
    this.at++;
    return values;
  }

  private value(code: number, depth: number): Value {
    if (code === DOLLAR || code === STAR) {
      if (code === STAR) this.report("derived value");
      this.at++;
      return null;
    }
    if (code === HASH) return this.reference();
    if (code === QUOTE) return this.string();
    if (code === OPEN) return this.list(depth + 1);
    if (code === DOT && !isDigit(this.text.charCodeAt(this.at + 1))) return this.enumeration();
    if (code === DOUBLE_QUOTE) return this.binary();
    const start = this.at;
    if (code > 64) {
      const type = this.word();
      if (this.next() === OPEN && type !== "NAN") return new Typed(type, this.list(depth + 1)[0] ?? null);
      this.at = start;
    }
    return this.number();
  }

  private word(): string {
    const { text, at: start } = this;
    let lower = false;
    let at = start;
    for (let code = text.charCodeAt(at); isWordPart(code); code = text.charCodeAt(++at)) if (code > 96) lower = true;
    this.at = at;
    return lower ? text.slice(start, at).toUpperCase() : text.slice(start, at);
  }

  private reference(): Reference {
    const { text } = this;
    let id = 0;
    let at = this.at + 1;
    for (let code = text.charCodeAt(at); isDigit(code); code = text.charCodeAt(++at)) id = id * 10 + code - 48;
    if (at === this.at + 1) this.fail("an instance number");
    this.at = at;
    return new Reference(id);
  }

  private enumeration(): Enumeration {
    this.at++;
    const name = this.word();
    if (this.text.charCodeAt(this.at) !== DOT) this.fail("a dot after the enumeration value");
    this.at++;
    let value = this.enumerations.get(name);
    if (!value) {
      value = new Enumeration(name);
      if (this.enumerations.size < 10_000) this.enumerations.set(name, value);
    }
    return value;
  }

  private binary(): string {
    const close = this.text.indexOf('"', this.at + 1);
    if (close < 0 || close >= this.end) this.fail("a closed binary");
    const digits = this.text.slice(this.at + 1, close);
    this.at = close + 1;
    return digits;
  }

  private number(): number | null {
    const pattern = [NUMBER, NOT_FINITE].find((candidate) => {
      candidate.lastIndex = this.at;
      return candidate.test(this.text);
    });
    if (!pattern) this.fail("a value");
    const value = Number(this.text.slice(this.at, pattern.lastIndex));
    this.at = pattern.lastIndex;
    // Adding zero turns -0 into 0.
    if (Number.isFinite(value)) return value + 0;
    this.report("not a finite number");
    return null;
  }

  private string(): string {
    const { text, end } = this;
    const start = this.at + 1;
    let plain = true;
    let at = start;
    for (; ; at++) {
      if (at >= end) this.fail("a closed string");
      const code = text.charCodeAt(at);
      if (code === QUOTE) {
        const signEnd = plain ? -1 : sectionSignEnd((position) => text.charCodeAt(position), at);
        const after = signEnd >= 0 ? signEnd : secondQuote(text, at);
        if (after < 0) break;
        at = after;
        plain = false;
      } else if (code === BACKSLASH || code < 32 || code > 126) plain = false;
    }
    if (at - start > this.limits.stringBytes) {
      throw new FileError(
        "LIMIT_EXCEEDED",
        `A text is longer than ${this.limits.stringBytes} bytes (PLENUM_MAX_STRING_BYTES).`,
      );
    }
    this.at = at + 1;
    return plain ? text.slice(start, at) : decodeString(text.slice(start, at), this.report);
  }
}

/** Where the second half of a doubled quote stands, as a line break may fall between the two; else -1. */
function secondQuote(text: string, at: number): number {
  let next = at + 1;
  while (text.charCodeAt(next) === 10 || text.charCodeAt(next) === 13) next++;
  return text.charCodeAt(next) === QUOTE ? next : -1;
}
