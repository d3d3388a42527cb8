import { FileError, type FileLimits } from "../../base/index.js";
import type { Spelling } from "./NameTable.js";
import { ParameterParser, RecordSyntaxError } from "./ParameterParser.js";
import { ABSENT, RecordTable } from "./RecordTable.js";
import { Scanner, type StatementSink } from "./Scanner.js";
import type { Value } from "./values.js";

/** The header's entries by name, such as FILE_SCHEMA. */
export type Header = ReadonlyMap<string, Value[]>;

/** What a reader that knows the schema decides, and what it is told. */
export interface StepListener {
  /** Called once, before the first record. */
  header(header: Header): void;
  /** Called once for each name in capitals: the kind to file its records under, or null to skip them. */
  kindOf(name: string, line: number): number | null;
  damaged(message: string, line: number): void;
  /** For a text that was made from another: the line of that one. */
  lineOf(line: number): number;
}

const END_MARKER = /^END-ISO-10303-21\s*$/i;
const COMMENTS = /\/\*[\s\S]*?\*\//g;

/** Streams a file into a table of its records. Fails unless the end marker is reached. */
export async function readStepFile(
  text: AsyncIterable<Buffer>,
  limits: FileLimits,
  listener: StepListener,
): Promise<RecordTable> {
  const sink = new RecordSink(limits, listener);
  const scanner = new Scanner(sink, limits);
  let head: string | null = "";
  const held: Buffer[] = [];
  function scan(chunks: Buffer[]): void {
    try {
      for (const bytes of chunks) scanner.push(bytes);
    } catch (error) {
      throw error instanceof FileError && error.line
        ? new FileError(error.code, error.message, listener.lineOf(error.line))
        : error;
    }
  }
  for await (const chunk of text) {
    held.push(chunk);
    if (head !== null) {
      head += chunk.toString("latin1", 0, 2 ** 16);
      if (head.length < 2 ** 16) continue;
      checkStart(head);
      head = null;
    }
    scan(held.splice(0));
  }
  if (head !== null) checkStart(head);
  scan(held);
  const rest = scanner.end();
  if (!scanner.finished && !END_MARKER.test(rest.trim())) {
    const message = `The file ends near line ${scanner.line}, before its end marker END-ISO-10303-21. It was probably cut short while being saved or copied.`;
    throw new FileError("TRUNCATED", message, scanner.line);
  }
  sink.closeHeader();
  sink.records.seal();
  return sink.records;
}

function checkStart(head: string): void {
  const text = head.replace(COMMENTS, "").trimStart();
  if (/^ISO-10303-21/i.test(text)) return;
  const causes: [RegExp, string][] = [
    [/^$/, "The file is empty"],
    [/^version https:\/\/git-lfs/, "This is a Git LFS pointer; fetch the model with `git lfs pull`"],
    [/^<(!doctype html|html)/i, "This is a web page, probably saved in place of the download"],
    [/^\xd0\xcf.\xe0\xa1/, "This is a Revit or Office document; export it as IFC"],
    [/^--.*\r?\nContent-Disposition/i, "This is a form upload; send the file itself as the request body"],
  ];
  const cause = causes.find(([pattern]) => pattern.test(text))?.[1] ?? "The file does not start with ISO-10303-21";
  throw new FileError("NOT_IFC", `Not an IFC file. ${cause}.`);
}

class RecordSink implements StatementSink {
  readonly records = new RecordTable();
  private header: Map<string, Value[]> | null = new Map();
  private readonly parser: ParameterParser;

  constructor(
    limits: FileLimits,
    private readonly listener: StepListener,
  ) {
    this.parser = new ParameterParser(limits, () => {});
  }

  closeHeader(): void {
    if (this.header) this.listener.header(this.header);
    this.header = null;
  }

  kindOf(name: string, line: number): number | null {
    this.closeHeader();
    return this.listener.kindOf(name, this.listener.lineOf(line));
  }

  instance(id: number, { kind, length }: Spelling, bytes: Buffer, start: number, end: number, line: number): void {
    const repeated = this.records.find(id) !== ABSENT;
    if (repeated) this.listener.damaged(`#${id} is used again; references to it lead to its first record.`, line);
    if (length === 0) this.listener.damaged(`#${id} names no single class, and was left out.`, line);
    if (kind !== null) this.records.add(repeated ? null : id, kind, this.listener.lineOf(line), bytes, start, end);
    else if (!repeated) this.records.skip(id);
  }

  statement(text: string, line: number): boolean {
    const name = /^[\w-]*/.exec(text)?.[0].toUpperCase() ?? "";
    if (name === "END-ISO-10303-21") return true;
    if (!text || ["ISO-10303-21", "HEADER", "DATA", "ENDSEC"].includes(name)) return false;
    if (!this.header) this.damaged(text.slice(0, 60), "it has no instance number", line);
    try {
      this.header?.set(name, this.parser.parse(text, name.length, text.length));
    } catch (error) {
      if (!(error instanceof RecordSyntaxError)) throw error;
      this.damaged(text.slice(0, 60), error.message, line);
    }
    return false;
  }

  damaged(text: string, cause: string, line: number): void {
    this.listener.damaged(`The record ${JSON.stringify(text.trim())} was left out: ${cause}.`, line);
  }
}
