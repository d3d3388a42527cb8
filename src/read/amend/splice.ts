import type { FileLimits } from "../../base/index.js";
import { Scanner, type Source } from "../step/index.js";
import { StepText } from "../xml/index.js";
import type { Patch } from "./Patch.js";

interface Splice {
  start: number;
  end: number;
  text: string;
}

/** Where each replaced record is, and last where the new ones go: at the end of the data. */
async function splicesOf(source: Source, limits: FileLimits, patch: Patch): Promise<Splice[]> {
  const { replaced } = patch;
  const splices: Splice[] = [];
  let endOfData = 0;
  let lineEnd: string | undefined;
  const scanner: Scanner = new Scanner(
    {
      kindOf: () => null,
      instance(id, _name, _bytes, _start, end) {
        const record = replaced.get(id);
        if (record) splices.push({ start: scanner.position, end: scanner.offset + end + 1, text: String(record) });
        replaced.delete(id);
      },
      statement(text) {
        if (/^ENDSEC/i.test(text)) endOfData = scanner.position;
        if (!/^END-ISO/i.test(text)) return false;
        // A file may lack its ENDSEC.
        if (endOfData < (splices.at(-1)?.end ?? 0)) endOfData = scanner.position;
        return true;
      },
      damaged() {},
    },
    limits,
  );
  for await (const chunk of new StepText(source, limits)) {
    lineEnd ??= /\r\n?|\n/.exec(chunk.toString("latin1", 0, 4096))?.[0] ?? "\n";
    scanner.push(chunk);
  }
  scanner.end();
  const text = patch.added.flatMap((record) => (record.isRemoved ? [] : [String(record) + lineEnd])).join("");
  return [...splices, { start: endOfData, end: endOfData, text }];
}

/** The file's text, unpacked, with a patch applied. */
export async function* spliced(source: Source, limits: FileLimits, patch: Patch): AsyncGenerator<Buffer> {
  const splices = await splicesOf(source, limits, patch);
  let [offset, copied, next] = [0, 0, 0];
  for await (const chunk of new StepText(source, limits)) {
    const pieces: Buffer[] = [];
    const end = offset + chunk.length;
    for (let splice = splices[next]; splice && splice.start < end; splice = splices[++next]) {
      pieces.push(chunk.subarray(copied - offset, splice.start - offset), Buffer.from(splice.text, "latin1"));
      copied = splice.end;
    }
    if (copied < end) pieces.push(chunk.subarray(copied - offset));
    [offset, copied] = [end, Math.max(copied, end)];
    yield Buffer.concat(pieces);
  }
}
