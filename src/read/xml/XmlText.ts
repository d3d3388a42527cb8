import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";

const DECLARED = /^\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)/;

/** Where a letter starts that the end of the bytes cuts in two; else their length. */
function wholeLengthOf(bytes: Buffer): number {
  const lead = [1, 2, 3].find((back) => (bytes[bytes.length - back] ?? 0) >= 0xc0);
  if (lead === undefined) return bytes.length;
  const byte = bytes[bytes.length - lead] as number;
  return (byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2) > lead ? bytes.length - lead : bytes.length;
}

/** Editors change a file's encoding and leave its declaration. So it is UTF-8 for as long as its bytes are. */
export class XmlText {
  private declared: string | undefined;
  private other: ReturnType<typeof iconv.getDecoder> | undefined;
  private rest: Buffer = Buffer.alloc(0);

  decode(chunk: Buffer): string {
    if (this.other) return this.other.write(chunk);
    this.declared ??= DECLARED.exec(chunk.toString("latin1", 0, 200))?.[1] ?? "";
    const bytes = this.rest.length ? Buffer.concat([this.rest, chunk]) : chunk;
    const whole = bytes.subarray(0, wholeLengthOf(bytes));
    this.rest = Buffer.from(bytes.subarray(whole.length));
    if (isUtf8(whole)) return whole.toString();
    const isKnown = iconv.encodingExists(this.declared) && !/^(utf|us-|ascii|iso-8859-1$)/i.test(this.declared);
    this.other = iconv.getDecoder((isKnown ? this.declared : "windows-1252") as "windows-1252");
    return this.other.write(bytes);
  }
}
