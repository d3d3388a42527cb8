// XML Schema's regular expressions, run on RE2, which takes time linear in the text.
import { RE2JS } from "re2js";

const MAX_XSD_LENGTH = 10_000;
const MAX_XSD_STEPS = 10_000;
const MAX_SUBTRACTIONS = 8;
/** No letter that a subtraction could be about lies beyond this one. */
const LAST_LISTED = 0x1ffff;

/** What each escape stands for inside square brackets. XSD's \w has no underscore, but its authors' tools give it one. */
const CLASS_ESCAPES = new Map([
  ["d", "\\p{Nd}"],
  ["D", "\\P{Nd}"],
  ["s", " \\t\\n\\r"],
  ["S", "\\x{0}-\\x{8}\\x{b}\\x{c}\\x{e}-\\x{1f}\\x{21}-\\x{10ffff}"],
  ["w", "\\p{L}\\p{M}\\p{N}\\p{S}_"],
  ["W", "\\p{Pd}\\p{Ps}\\p{Pe}\\p{Pi}\\p{Pf}\\p{Po}\\p{Z}\\p{C}"],
  ["i", "\\p{L}_:"],
  ["I", "\\p{M}\\p{N}\\p{S}\\p{Z}\\p{C}\\p{Pd}\\p{Ps}\\p{Pe}!-/;-@\\x{5c}"],
  ["c", "\\p{L}\\p{M}\\p{Nd}_:.\\x{2d}\\x{b7}"],
  ["C", "\\p{S}\\p{Z}\\p{C}\\p{Ps}\\p{Pe}!-,/;-@\\x{5c}"],
  ["n", "\\n"],
  ["r", "\\r"],
  ["t", "\\t"],
]);

const BLOCKS = new Map([
  ["BasicLatin", [0, 0x7f]],
  ["Latin-1Supplement", [0x80, 0xff]],
  ["LatinExtended-A", [0x100, 0x17f]],
  ["LatinExtended-B", [0x180, 0x24f]],
  ["Greek", [0x370, 0x3ff]],
  ["Cyrillic", [0x400, 0x4ff]],
  ["Hebrew", [0x590, 0x5ff]],
  ["Arabic", [0x600, 0x6ff]],
  ["Thai", [0xe00, 0xe7f]],
  ["Hiragana", [0x3040, 0x309f]],
  ["Katakana", [0x30a0, 0x30ff]],
  ["CJKUnifiedIdeographs", [0x4e00, 0x9fff]],
  ["HangulSyllables", [0xac00, 0xd7af]],
]);

const coded = (point: number) => `\\x{${point.toString(16)}}`;
const spanOf = (from: number, to: number) => (from > to ? "" : `${coded(from)}-${coded(to)}`);

/** RE2 cannot take one class from another, so the signs that are left are listed. */
function subtracted(whole: string, less: string): string {
  const [has, lacks] = [whole, less].map((each) => new RegExp(each.replaceAll("\\x{", "\\u{"), "u")) as [
    RegExp,
    RegExp,
  ];
  const holds = (point: number) => has.test(String.fromCodePoint(point)) && !lacks.test(String.fromCodePoint(point));
  let spans = "";
  for (let point = 0; point <= LAST_LISTED; point++) {
    const from = point;
    while (point <= LAST_LISTED && holds(point)) point++;
    spans += spanOf(from, point - 1);
  }
  return spans ? `[${spans}]` : `[^${spanOf(0, 0x10ffff)}]`;
}

class Translator {
  private readonly signs: string[];
  private at = 0;
  private subtractions = 0;

  constructor(source: string) {
    this.signs = [...source];
  }

  private next(): string {
    const sign = this.signs[this.at++];
    if (sign === undefined) throw new Error("it ends inside a bracket or an escape");
    return sign;
  }

  private takes(text: string): boolean {
    const isNext = [...text].every((sign, offset) => this.signs[this.at + offset] === sign);
    if (isNext) this.at += text.length;
    return isNext;
  }

  private category(isNegated: boolean): string {
    let name = "";
    if (this.takes("{")) while (!this.takes("}")) name += this.next();
    if (/^[A-Z][a-z]?$/.test(name)) return `\\${isNegated ? "P" : "p"}{${name}}`;
    const [from, to] = BLOCKS.get(name.replace(/^Is/, "")) ?? [];
    if (from === undefined || to === undefined) throw new Error(`\\p{${name}} is not supported`);
    return isNegated ? spanOf(0, from - 1) + spanOf(to + 1, 0x10ffff) : spanOf(from, to);
  }

  private escape(): string {
    const sign = this.next();
    if (sign === "p" || sign === "P") return this.category(sign === "P");
    const known = CLASS_ESCAPES.get(sign);
    if (!known && /[a-z\d]/i.test(sign)) throw new Error(`XSD has no \\${sign}`);
    return known ?? coded(sign.codePointAt(0) as number);
  }

  private bracket(): string {
    let inside = this.takes("^") ? "^" : "";
    for (let isFirst = true; !this.takes("]"); isFirst = false) {
      if (!isFirst && this.takes("-[")) {
        if (++this.subtractions > MAX_SUBTRACTIONS)
          throw new Error(`it takes classes from each other more than ${MAX_SUBTRACTIONS} times`);
        const left = subtracted(`[${inside}]`, this.bracket());
        if (!this.takes("]")) throw new Error("a class that is taken away must come last");
        return left;
      }
      const sign = this.next();
      const isSpan =
        sign === "-" && !isFirst && this.signs[this.at] !== "]" && !/\\[pP]\{\w+\}_?$/.test(inside.slice(-8));
      inside += sign === "\\" ? this.escape() : isSpan ? "-" : coded(sign.codePointAt(0) as number);
    }
    return `[${inside}]`;
  }

  /** To XSD ^ and $ are plain signs. At the ends of a branch, people mean them as anchors. */
  private anchor(sign: string): string {
    const neighbour = sign === "^" ? this.signs[this.at - 2] : this.signs[this.at];
    return neighbour === undefined || (sign === "^" ? "(|" : ")|").includes(neighbour) ? sign : `\\${sign}`;
  }

  translate(): string {
    let text = "";
    while (this.at < this.signs.length) {
      const sign = this.next();
      if (sign === "\\") text += `[${this.escape()}]`;
      else if (sign === "[") text += this.bracket();
      else if (sign === "^" || sign === "$") text += this.anchor(sign);
      else text += sign === "." ? "[^\\n\\r]" : sign;
    }
    return text;
  }
}

/** A test of a whole text. Throws an Error that says what is wrong with the pattern. */
export function xsdPatternTest(source: string): (text: string) => boolean {
  if (source.length > MAX_XSD_LENGTH) throw new Error(`it has more than ${MAX_XSD_LENGTH} characters`);
  const pattern = RE2JS.compile(new Translator(source).translate());
  if (pattern.programSize() > MAX_XSD_STEPS) throw new Error("it repeats too much");
  return (text) => pattern.matches(text);
}
