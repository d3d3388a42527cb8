import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { buffer } from "node:stream/consumers";
import { DEFAULT_FILE_LIMITS } from "../../dist/base/index.js";
import { bufferSource, checkModel, readModel, unpack } from "../../dist/read/index.js";
import { classInAnyVersion } from "../../dist/standard/index.js";
import { heading, megabytes, ms, report, typical } from "../measure.js";
import { compareValues } from "../peers/compareValues.js";
import { peerNamed } from "../peers/install.js";
import { ifcLiteReader, webIfcReader } from "../peers/readers.js";

/** Every reader gets the same plain bytes, in a buffer of their own. */
export const plainBytes = async (path: string): Promise<Buffer> =>
  Buffer.from(Uint8Array.from(await buffer(unpack(bufferSource(readFileSync(path)), DEFAULT_FILE_LIMITS))).buffer);

/** The floor of reading: one look at each byte. */
export function scan(bytes: Buffer): number {
  let records = 0;
  for (let at = 0; at < bytes.length; at++) if (bytes[at] === 59) records++;
  return records;
}

export async function reading(files: string[]): Promise<void> {
  heading("Reading every entity with its properties");
  const peers = [
    ["web-ifc", await webIfcReader()],
    ["@ifc-lite/parser", await ifcLiteReader((name) => classInAnyVersion(name)?.lineage)],
  ] as const;
  for (const path of files) {
    const bytes = await plainBytes(path);
    const read = () => readModel(bufferSource(bytes));
    const ours = await typical(3, read);
    const { entities } = await read();
    const times: number[] = [];
    for (const [, readAll] of peers) times.push(await typical(3, () => readAll(bytes)));
    const beside = `${peers.map(([name], i) => `${peerNamed(name)} ${ms(times[i] as number)}`).join("; ")}; byte scan ${ms(await typical(3, () => scan(bytes)))}`;
    report(`${basename(path)}, ${megabytes(bytes.length)}`, ms(ours), beside, Math.min(...times) / ours, {
      atLeast: 2,
    });
    for (const [name, readAll] of peers) {
      const { compared, differing } = await compareValues(`${name} on ${path}`, entities, (take) =>
        readAll(bytes, take),
      );
      report("Values compared", compared.toLocaleString("en-US"), `${name} differs in ${differing}`);
    }
  }
}

/** How much of a file is geometry, and how many properties it has, to hold the generator against real exports. */
export async function proportions(files: string[]): Promise<void> {
  console.log(
    "\n### Proportions\n\n| File | Elements | Bytes an element | Geometry | Properties an element | Values for each distinct one |\n|---|---|---|---|---|---|",
  );
  for (const path of files) {
    const bytes = await plainBytes(path);
    let geometry = 0;
    for (const [record, name = ""] of bytes.toString("latin1").matchAll(/#\d+\s*=\s*(\w+)[^;]*;\s*/g)) {
      if (
        [...(classInAnyVersion(name)?.lineage ?? [])].some((ancestor) =>
          /Representation|Placement|ProfileDef|Presentation/.test(ancestor),
        )
      )
        geometry += record.length;
    }
    const model = await readModel(bufferSource(bytes));
    const elements = model.entities.filter(({ kind }) => kind === "Element");
    const values = elements.flatMap(({ sets }) => sets.flatMap(({ properties }) => properties));
    const cells = [
      elements.length,
      bytes.length / elements.length,
      `${Math.round((100 * geometry) / bytes.length)}%`,
      values.length / elements.length,
      values.length / new Set(values).size,
    ];
    console.log(
      `| ${basename(path)} | ${cells.map((cell) => (typeof cell === "number" ? Math.round(cell || 0).toLocaleString("en-US") : cell)).join(" | ")} |`,
    );
  }
}

export async function checkingTime(path: string): Promise<number> {
  const model = await readModel(bufferSource(readFileSync(path)));
  const start = performance.now();
  checkModel(model);
  return performance.now() - start;
}
