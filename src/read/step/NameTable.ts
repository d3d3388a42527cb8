import { FileError } from "../../base/index.js";

/** A class name as one file spells it. */
export interface Spelling {
  length: number;
  /** What the listener files its records under; null to skip them. */
  kind: number | null;
  /** The name and the byte after it, four bytes at a time; the last word overlaps the one before. */
  words: Int32Array;
  next: Spelling | undefined;
}

const MAX_NAMES = 10_000;
const MAX_NAME_LENGTH = 128;
/** Every name starts with IFC, so the four bytes after that tell most apart. */
const KEY_OFFSET = 3;
const SLOTS = 1024;

const slotOf = (view: DataView, at: number) => Math.imul(view.getInt32(at + KEY_OFFSET, true), 0x9e3779b1) >>> 22;

/** Recognises the class name of each record without making a string of it, which would take longer than all the rest of the scan. */
export class NameTable {
  private readonly slots: (Spelling | undefined)[] = new Array(SLOTS).fill(undefined);
  private readonly kinds = new Map<string, number | null>();
  private spellings = 0;

  constructor(private readonly kindOf: (name: string, line: number) => number | null) {}

  /** Undefined if the name is new, or too near the end of the bytes. */
  known(view: DataView, at: number, end: number): Spelling | undefined {
    if (at + MAX_NAME_LENGTH + 4 > end) return undefined;
    for (let spelling = this.slots[slotOf(view, at)]; spelling !== undefined; spelling = spelling.next) {
      const { words, length } = spelling;
      let word = words.length - 1;
      if (view.getInt32(at + length - 3, true) !== words[word]) continue;
      while (--word >= 0 && view.getInt32(at + word * 4, true) === words[word]);
      if (word < 0) return spelling;
    }
    return undefined;
  }

  /** For a record that is known to be whole. */
  learn(bytes: Buffer, view: DataView, at: number, end: number, line: number): Spelling {
    const written = /^\w*/.exec(bytes.toString("latin1", at, Math.min(end, at + MAX_NAME_LENGTH)))?.[0] ?? "";
    const [name, { length }] = [written.toUpperCase(), written];
    if (!this.kinds.has(name)) {
      if (this.kinds.size >= MAX_NAMES)
        throw new FileError("NOT_IFC", `Not an IFC file. It names more than ${MAX_NAMES} classes.`, line);
      this.kinds.set(name, name ? this.kindOf(name, line) : null);
    }
    const spelling: Spelling = {
      length,
      kind: this.kinds.get(name) ?? null,
      words: new Int32Array((length >> 2) + 1),
      next: undefined,
    };
    if (length >= KEY_OFFSET + 3 && at + MAX_NAME_LENGTH + 4 <= bytes.length && this.spellings++ < 2 * SLOTS) {
      spelling.words = spelling.words.map((_, word) => view.getInt32(at + Math.min(word * 4, length - 3), true));
      spelling.next = this.slots[slotOf(view, at)];
      this.slots[slotOf(view, at)] = spelling;
    }
    return spelling;
  }
}
