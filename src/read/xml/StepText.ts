import type { FileLimits } from "../../base/index.js";
import { type Source, unpack } from "../step/index.js";
import { IfcXmlReader } from "./IfcXmlReader.js";
import { RecordWriter } from "./RecordWriter.js";
import { XmlScanner } from "./XmlScanner.js";

const HEAD_BYTES = 4096;
/** The parser keeps each piece for as long as any text from it is in use. */
const PIECE_BYTES = 2 ** 16;

const isXml = (head: Buffer) => /^\s*<(?!!doctype html|html)/i.test(head.toString("latin1", 0, HEAD_BYTES));

/** A model as STEP text, however it is packed, and whether it is STEP or ifcXML. */
export class StepText {
  /** Only for ifcXML, and once the first bytes have come. */
  xml: Pick<RecordWriter, "lineOf" | "missingIdOf"> | undefined;

  constructor(
    private readonly source: Source,
    private readonly limits: FileLimits,
    /** Told of what an ifcXML file holds that STEP cannot. */
    private readonly report: (message: string, line: number) => void = () => {},
  ) {}

  async *[Symbol.asyncIterator](): AsyncGenerator<Buffer> {
    const chunks = unpack(this.source, this.limits);
    const first = (await chunks.next()).value ?? Buffer.alloc(0);
    async function* all(): AsyncGenerator<Buffer> {
      try {
        yield first;
        yield* chunks;
      } finally {
        await chunks.return(undefined);
      }
    }
    yield* isXml(first) ? this.fromXml(all()) : all();
  }

  private async *fromXml(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    const records = new RecordWriter();
    const reader = new IfcXmlReader(records, this.report);
    const scanner = new XmlScanner(reader, this.limits);
    this.xml = records;
    for await (const chunk of chunks) {
      for (let at = 0; at < chunk.length; at += PIECE_BYTES) scanner.push(chunk.subarray(at, at + PIECE_BYTES));
      const bytes = records.take();
      if (bytes.length) yield bytes;
    }
    scanner.end();
    reader.finish();
    yield records.take();
  }
}
