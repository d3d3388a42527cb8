import { writeFileSync } from "node:fs";
import { sectionSignEnd } from "../step/index.js";
import type { References } from "./References.js";

const [LF, HASH, QUOTE, STAR, SLASH, SEMICOLON, BACKSLASH] = [10, 35, 39, 42, 47, 59, 92];
const [ZERO, NINE, SMALL_A, SMALL_Z] = [48, 57, 97, 122];
const BUFFER_BYTES = 2 ** 20;

/** Writes records in the one spelling that web-ifc reads: capitals, no white space, no comments, only plain texts. */
export class CleanCopy {
  private buffer = Buffer.allocUnsafe(BUFFER_BYTES);
  private used = 0;

  constructor(
    private readonly fd: number,
    private readonly references: References,
  ) {}

  flush(): void {
    writeFileSync(this.fd, this.buffer.subarray(0, this.used));
    this.used = 0;
  }

  private makeRoom(bytes: number): void {
    if (this.used + bytes > this.buffer.length) this.flush();
    if (bytes > this.buffer.length) this.buffer = Buffer.allocUnsafe(bytes);
  }

  write(text: string): void {
    this.makeRoom(text.length);
    this.used += this.buffer.write(text, this.used, "latin1");
  }

  /** Its references are numbered anew, and noted from the one at `firstNoted` on. */
  record(number: number, name: Uint8Array, bytes: Buffer, start: number, end: number, firstNoted = 0): void {
    // A reference of two bytes may grow to eleven.
    this.makeRoom(6 * (end - start) + name.length + 16);
    const { buffer, references } = this;
    let used = this.writeReference(number, this.used);
    for (let at = 0; at < name.length; at++) buffer[used++] = name[at] as number;
    let seen = 0;
    for (let at = start; at < end; at++) {
      const byte = bytes[at] as number;
      if (byte > QUOTE && byte < SMALL_A && byte !== SLASH) buffer[used++] = byte;
      else if (byte === HASH) {
        let instance = 0;
        for (let digit = bytes[at + 1] as number; digit >= ZERO && digit <= NINE; digit = bytes[++at + 1] as number)
          instance = instance * 10 + digit - ZERO;
        const target = references.numberFor(instance);
        if (seen++ >= firstNoted) references.add(target);
        used = this.writeReference(target, used);
      } else if (byte === QUOTE) {
        const close = closingQuote(bytes, at, end);
        const isPlain = bytes
          .subarray(at + 1, close)
          .every((sign) => sign >= 32 && sign < 127 && sign !== QUOTE && sign !== BACKSLASH);
        used += isPlain ? bytes.copy(buffer, used, at, close + 1) : buffer.write("''", used);
        at = close;
      } else if (byte === SLASH && bytes[at + 1] === STAR) at = bytes.indexOf("*/", at + 2) + 1 || end;
      else if (byte > 32) buffer[used++] = byte >= SMALL_A && byte <= SMALL_Z ? byte - 32 : byte;
    }
    buffer[used++] = SEMICOLON;
    buffer[used++] = LF;
    this.used = used;
  }

  private writeReference(number: number, from: number): number {
    let end = from + 2;
    for (let power = 10; power <= number; power *= 10) end++;
    this.buffer[from] = HASH;
    for (let at = end - 1, rest = number; at > from; at--, rest = (rest / 10) | 0) this.buffer[at] = ZERO + (rest % 10);
    return end;
  }
}

function closingQuote(bytes: Buffer, open: number, end: number): number {
  for (let at = open + 1; at < end; at++) {
    if (bytes[at] !== QUOTE) continue;
    const signEnd = sectionSignEnd((position) => bytes[position], at);
    if (signEnd >= 0) at = signEnd;
    else if (bytes[at + 1] === QUOTE) at++;
    else return at;
  }
  return end - 1;
}
