import { FileError, type FileLimits } from "../../base/index.js";
import { NameTable, type Spelling } from "./NameTable.js";
import { sectionSignEnd } from "./sectionSign.js";

/** Receives the statements of a file. Byte ranges hold only during the call. */
export interface StatementSink {
  /** Called once for each class name, in capitals: the kind to file its records under, or null to skip them. */
  kindOf(name: string, line: number): number | null;
  /** `#id = NAME (…)`, with its parameters at [start, end). */
  instance(id: number, name: Spelling, bytes: Buffer, start: number, end: number, line: number): void;
  /** Any other statement, without its semicolon. Returning true ends the scan. */
  statement(text: string, line: number): boolean;
  damaged(text: string, cause: string, line: number): void;
}

const LF = 10;
const CR = 13;
const QUOTE = 39;
const HASH = 35;
const CLOSE = 41;
const STAR = 42;
const COMMA = 44;
const SLASH = 47;
const SEMICOLON = 59;
const EQUALS = 61;
const BACKSLASH = 92;
const SPECIAL = new Uint8Array(256);
for (const byte of [LF, CR, QUOTE, SLASH, SEMICOLON, EQUALS]) SPECIAL[byte] = 1;
/** The same for two bytes at once. */
const SPECIAL_PAIR = Uint8Array.from(
  { length: 2 ** 16 },
  (_, pair) => (SPECIAL[pair & 255] as number) | (SPECIAL[pair >> 8] as number),
);
const NEXT_STATEMENT = /#\d+\s*=|(?<=;\s{0,8})ENDSEC\s*;/gi;

const SEAM_BYTES = 8192;

/** Results of a search that did not find a position. */
const [INCOMPLETE, DAMAGED] = [-1, -2];

/** Cuts a stream of ISO 10303-21 bytes into statements, knowing strings and comments. A record is not a line. */
export class Scanner {
  finished = false;
  /** Where the first statement that is not yet complete starts. */
  line = 1;
  /** In bytes from the first: where the statement that the sink is given starts, and where its `bytes` do. */
  position = 0;
  offset = 0;
  private waiting: Buffer[] = [];
  private waitingBytes = 0;
  private retryAt = 0;
  private linesSeen = 0;
  private view: DataView = new DataView(new ArrayBuffer(0));
  private readonly names: NameTable;

  constructor(
    private readonly sink: StatementSink,
    private readonly limits: FileLimits,
  ) {
    this.names = new NameTable((name, line) => sink.kindOf(name, line));
  }

  push(chunk: Buffer): void {
    // Only the start of a chunk is joined to what the last one left over, which mostly spares the rest a copy.
    const seam = this.waitingBytes > 0 && this.waitingBytes < SEAM_BYTES && chunk.length > SEAM_BYTES;
    if (seam) this.take(chunk.subarray(0, SEAM_BYTES));
    if (!seam || this.waitingBytes > SEAM_BYTES) this.take(seam ? chunk.subarray(SEAM_BYTES) : chunk);
    else {
      const unread = chunk.subarray(SEAM_BYTES - this.waitingBytes);
      [this.waiting, this.waitingBytes, this.retryAt] = [[], 0, 0];
      this.take(unread);
    }
  }

  private take(chunk: Buffer): void {
    if (this.finished) return;
    this.waiting.push(chunk);
    this.waitingBytes += chunk.length;
    if (this.waitingBytes >= this.retryAt) this.drain(false);
  }

  /** Returns what was left over after the last whole statement. */
  end(): string {
    if (!this.finished) this.drain(true);
    return this.waiting[0]?.toString("latin1", 0, 200) ?? "";
  }

  private drain(last: boolean): void {
    const bytes = this.waiting.length === 1 ? (this.waiting[0] as Buffer) : Buffer.concat(this.waiting);
    const rest = bytes.subarray(this.scan(bytes, last));
    this.offset += bytes.length - rest.length;
    if (!this.finished) this.checkLength(rest.length);
    this.waiting = rest.length ? [rest] : [];
    this.waitingBytes = rest.length;
    // Waiting for twice as much keeps the rescanning of a huge record linear.
    this.retryAt = Math.min(rest.length * 2, this.limits.recordBytes + 1);
  }

  private checkLength(length: number): void {
    if (length <= this.limits.recordBytes) return;
    const message = `A record is longer than ${this.limits.recordBytes} bytes (PLENUM_MAX_RECORD_BYTES), or a text or comment in it is never closed.`;
    throw new FileError("LIMIT_EXCEEDED", message, this.line);
  }

  /** Returns how many bytes were used. */
  private scan(bytes: Buffer, last: boolean): number {
    let at = 0;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    while (!this.finished) {
      this.linesSeen = 0;
      const start = this.skipBlank(bytes, at);
      if (start === INCOMPLETE) return this.dropBlank(bytes, at);
      this.line += this.linesSeen;
      this.linesSeen = 0;
      this.position = this.offset + start;
      let end = bytes[start] === HASH ? this.instance(bytes, start) : this.statement(bytes, start);
      if (end === DAMAGED || (end === INCOMPLETE && last)) end = this.resume(bytes, start, end === DAMAGED);
      if (end === INCOMPLETE) return start;
      this.checkLength(end - start);
      this.line += this.linesSeen;
      at = end;
    }
    return at;
  }

  private countBreak(bytes: Buffer, at: number): void {
    if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)) this.linesSeen++;
  }

  private skipBlank(bytes: Buffer, from: number): number {
    for (let at = from; at < bytes.length; at++) {
      const byte = bytes[at] as number;
      if (byte <= 32) this.countBreak(bytes, at);
      else if (byte !== SLASH) return at;
      else if (at + 1 === bytes.length) return INCOMPLETE;
      else if (bytes[at + 1] !== STAR) return at;
      else {
        at = this.commentEnd(bytes, at);
        if (at === INCOMPLETE) return at;
      }
    }
    return INCOMPLETE;
  }

  /** Lets go of the white space and whole comments at the end of the bytes, so that they are not taken for a long record. */
  private dropBlank(bytes: Buffer, from: number): number {
    let at = from;
    for (; at < bytes.length - 1; at++) {
      this.linesSeen = 0;
      this.countBreak(bytes, at);
      const end = bytes[at] === SLASH ? this.commentEnd(bytes, at) : at;
      if (end === INCOMPLETE) break;
      this.line += this.linesSeen;
      at = end;
    }
    return at;
  }

  private commentEnd(bytes: Buffer, start: number): number {
    for (let at = start + 2; at < bytes.length - 1; at++) {
      if (bytes[at] === STAR && bytes[at + 1] === SLASH) return at + 1;
      this.countBreak(bytes, at);
    }
    return INCOMPLETE;
  }

  private instance(bytes: Buffer, start: number): number {
    const { length } = bytes;
    let id = 0;
    let at = start + 1;
    for (; at < length; at++) {
      const digit = (bytes[at] as number) - 48;
      if (digit < 0 || digit > 9) break;
      id = id * 10 + digit;
    }
    const numbered = at > start + 1 && id <= Number.MAX_SAFE_INTEGER;
    at = this.skipBlank(bytes, at);
    if (at === INCOMPLETE) return at;
    if (!numbered || bytes[at] !== EQUALS) return DAMAGED;
    const nameStart = this.skipBlank(bytes, at + 1);
    if (nameStart === INCOMPLETE) return nameStart;
    const known = this.names.known(this.view, nameStart, length);
    const end = this.semicolon(bytes, nameStart + (known === undefined ? 0 : known.length));
    if (end < 0) return end;
    const name = known ?? this.names.learn(bytes, this.view, nameStart, end, this.line);
    this.sink.instance(id, name, bytes, nameStart + name.length, end, this.line);
    return end + 1;
  }

  private statement(bytes: Buffer, start: number): number {
    const end = this.semicolon(bytes, start);
    if (end < 0) return end;
    this.checkLength(end - start);
    this.finished = this.sink.statement(bytes.toString("latin1", start, end), this.line);
    return end + 1;
  }

  private semicolon(bytes: Buffer, from: number): number {
    const { length } = bytes;
    const { view } = this;
    for (let at = from; at < length; at++) {
      for (; at + 4 < length; at += 4) {
        const word = view.getInt32(at, true);
        if (((SPECIAL_PAIR[word & 0xffff] as number) | (SPECIAL_PAIR[word >>> 16] as number)) !== 0) break;
      }
      while (at < length - 1 && SPECIAL[bytes[at] as number] === 0) at++;
      const byte = bytes[at] as number;
      if (byte === SEMICOLON) return at;
      if (byte === QUOTE) at = this.stringEnd(bytes, at);
      else if (byte === EQUALS) return DAMAGED;
      else if (byte !== SLASH) this.countBreak(bytes, at);
      else if (bytes[at + 1] === STAR) at = this.commentEnd(bytes, at);
      if (at < 0) return at;
    }
    return INCOMPLETE;
  }

  /** A doubled quote needs no case of its own: it closes one string and opens the next. */
  private stringEnd(bytes: Buffer, start: number): number {
    for (let at = start + 1; at < bytes.length - 1; at++) {
      const byte = bytes[at] as number;
      if (byte > QUOTE) continue;
      if (byte !== QUOTE) {
        this.countBreak(bytes, at);
        continue;
      }
      const previous = bytes[at - 1] as number;
      const signEnd = previous === BACKSLASH || previous <= CR ? sectionSignEnd((position) => bytes[position], at) : -1;
      if (signEnd >= 0) {
        while (at < signEnd) this.countBreak(bytes, at++);
        continue;
      }
      const next = bytes[at + 1] as number;
      if (next === COMMA || next === CLOSE || next === QUOTE) return at;
      // Anything else after a string means that a quote was lost, and all that follows would be read inside out.
      return next <= 32 || next === SLASH ? at : DAMAGED;
    }
    return INCOMPLETE;
  }

  /** Gives up a damaged statement, and finds where the next one starts. */
  private resume(bytes: Buffer, start: number, damaged: boolean): number {
    for (let window = 4096; ; window *= 4) {
      const text = bytes.toString("latin1", start, start + Math.min(window, this.limits.recordBytes + 1));
      // In the header the next statement is no instance.
      const pattern = /^FILE_/i.test(text) ? /(?<=;\s{0,8})(FILE_\w+\s*\(|ENDSEC)/gi : NEXT_STATEMENT;
      pattern.lastIndex = 1;
      const next = pattern.exec(text)?.index;
      if (next !== undefined) {
        this.sink.damaged(
          text.slice(0, Math.min(next, 60)),
          damaged ? "a quote, number or semicolon is missing or misplaced" : "a text or comment is never closed",
          this.line,
        );
        this.linesSeen = 0;
        for (let at = start; at < start + next; at++) this.countBreak(bytes, at);
        return start + next;
      }
      if (text.length < window) return INCOMPLETE;
    }
  }
}
