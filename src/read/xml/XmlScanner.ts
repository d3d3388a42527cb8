import { SaxesParser } from "saxes";
import { FileError, type FileLimits } from "../../base/index.js";
import { XmlText } from "./XmlText.js";

export type XmlAttributes = Record<string, string>;

/** Elements come by their names less any prefix. */
export interface XmlSink {
  open(name: string, attributes: XmlAttributes, line: number): void;
  text(text: string): void;
  close(): void;
}

/** ifcXML nests a placement in the one that rests on it, two elements for each. */
const LEVELS_PER_NESTING = 32;

export const localNameOf = (name: string): string => name.slice(name.indexOf(":") + 1);

/** Streams well-formed XML. It reads no DTD, so it neither fetches nor expands any entity beyond XML's own five. */
export class XmlScanner {
  private readonly parser = new SaxesParser();
  private readonly text = new XmlText();
  private depth = 0;
  /** Of the blank lines before the declaration, which XML forbids and editors add. */
  private linesSkipped = 0;
  private hasStarted = false;
  private hasEnded = false;
  private unfinishedBytes = 0;

  constructor(
    sink: XmlSink,
    private readonly limits: FileLimits,
  ) {
    const { parser } = this;
    const deepest = limits.nesting * LEVELS_PER_NESTING;
    let line = 1;
    parser.on("opentagstart", () => {
      // The parser has read one sign past the name, which may be a line end.
      line = this.line - (parser.column ? 0 : 1);
    });
    parser.on("opentag", ({ name, attributes }) => {
      if (++this.depth > deepest)
        throw new FileError(
          "LIMIT_EXCEEDED",
          `Elements nest more than ${deepest} deep (${LEVELS_PER_NESTING} times PLENUM_MAX_FILE_NESTING).`,
          line,
        );
      this.unfinishedBytes = 0;
      sink.open(localNameOf(name), attributes as XmlAttributes, line);
    });
    parser.on("closetag", () => {
      this.depth--;
      this.unfinishedBytes = 0;
      sink.close();
    });
    parser.on("text", (text) => sink.text(text));
    parser.on("cdata", (text) => sink.text(text));
    parser.on("error", ({ message }) => {
      throw this.faultOf(message.replace(/^\d+:\d+: /, ""));
    });
  }

  private get line(): number {
    return this.parser.line + this.linesSkipped;
  }

  private faultOf(cause: string): FileError {
    const { line } = this;
    if (this.hasEnded)
      return new FileError(
        "TRUNCATED",
        `The file ends near line ${line}, before its XML does. It was probably cut short while being saved or copied.`,
        line,
      );
    const hint = cause.includes("entity") ? " Write & as &amp;. Entities that a file defines itself are not read." : "";
    return new FileError(
      "MALFORMED_XML",
      `The XML is not well-formed at line ${line}: ${cause.slice(0, 200)}${hint}`,
      line,
    );
  }

  push(chunk: Buffer): void {
    let text = this.text.decode(chunk);
    if (!this.hasStarted) {
      this.linesSkipped += /^\s*/.exec(text)?.[0].match(/\r\n?|\n/g)?.length ?? 0;
      text = text.trimStart();
      this.hasStarted = text !== "";
    }
    this.unfinishedBytes += chunk.length;
    this.parser.write(text);
    if (this.unfinishedBytes <= this.limits.recordBytes) return;
    const message = `An element is longer than ${this.limits.recordBytes} bytes (PLENUM_MAX_RECORD_BYTES), or a text or comment is never closed.`;
    throw new FileError("LIMIT_EXCEEDED", message, this.line);
  }

  end(): void {
    this.hasEnded = true;
    this.parser.close();
  }
}
