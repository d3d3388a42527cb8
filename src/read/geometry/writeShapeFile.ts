import { type FileLimits, once } from "../../base/index.js";
import type { ShapeRole } from "../../model/index.js";
import type { SchemaVersion } from "../../standard/index.js";
import { Scanner, type Source } from "../step/index.js";
import { StepText } from "../xml/index.js";
import { CleanCopy } from "./CleanCopy.js";
import { References } from "./References.js";
import { ShapeRecords } from "./ShapeRecords.js";

/** An entity whose shape is wanted. */
export interface Wanted {
  instance: number;
  /** The instance of its whole, whose openings go through it too. */
  whole?: number;
}

/** The numbers under which the engine finds an entity. */
export interface ShapeEntry {
  placement?: number;
  /** With its openings left uncut. */
  body?: number;
  /** Only where another entity has the same body elsewhere. */
  pattern?: string;
  /** Only where it has openings. */
  openedBody?: number;
  fault?: string;
}

const header = (version: SchemaVersion) =>
  `ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\nFILE_SCHEMA(('${version}'));\nENDSEC;\nDATA;\n`;

/**
 * Writes what the engine is to read: the file's shapes, and for each wanted entity a product that has nothing but its
 * body. So the engine meets no other spelling, no class that it lacks, no clearance, no loop and no missing record.
 */
export async function writeShapeFile(
  source: Source,
  fd: number,
  { version, limits }: { version: SchemaVersion; limits: FileLimits },
  wanted: readonly Wanted[],
): Promise<ShapeEntry[]> {
  const references = new References();
  const copy = new CleanCopy(fd, references);
  const records = new ShapeRecords(copy, references, limits);
  copy.write(header(version));
  const scanner = new Scanner(records, limits);
  for await (const chunk of new StepText(source, limits)) scanner.push(chunk);
  scanner.end();

  function partsOf(number: number) {
    const { placement, shape } = records.products.get(number) ?? {};
    const representations = shape === undefined ? [] : records.bodyOf(shape);
    const placementFault = placement === undefined ? undefined : references.faultBelow(placement);
    const fault = representations.map((each) => placementFault ?? references.faultBelow(each)).find(Boolean);
    return { placement: placementFault ? undefined : placement, representations, fault };
  }

  function writeProduct(
    name: string,
    number: number,
    { placement, representations }: ReturnType<typeof partsOf>,
  ): number {
    const shape = references.newNumber();
    copy.write(`#${shape}=IFCPRODUCTDEFINITIONSHAPE($,$,(${representations.map((each) => `#${each}`)}));\n`);
    copy.write(`#${number}=${name}('',$,$,$,$,${placement ? `#${placement}` : "$"},#${shape},$,$);\n`);
    return number;
  }

  const writtenOpening = once((number: number) => {
    const parts = partsOf(number);
    return parts.representations.length && !parts.fault
      ? [writeProduct("IFCOPENINGELEMENT", references.newNumber(), parts)]
      : [];
  });

  const uses = new Map<string, number>();
  const entries = wanted.map(({ instance, whole }): ShapeEntry => {
    const number = references.numberFor(instance);
    const parts = partsOf(number);
    const { placement, fault } = parts;
    if (fault || !parts.representations.length) return { placement, fault };
    const hosts = whole === undefined ? [number] : [number, references.numberFor(whole)];
    const openings = hosts.flatMap((host) => records.openings.get(host) ?? []).flatMap(writtenOpening);
    // The one that is shown keeps its number, by which its material is found.
    writeProduct("IFCBUILDINGELEMENTPROXY", number, parts);
    if (!openings.length) {
      const pattern = records.patternOf(parts.representations);
      uses.set(pattern, (uses.get(pattern) ?? 0) + 1);
      return { placement, body: number, pattern };
    }
    for (const opening of openings)
      copy.write(`#${references.newNumber()}=IFCRELVOIDSELEMENT('',$,$,$,#${number},#${opening});\n`);
    return {
      placement,
      openedBody: number,
      body: writeProduct("IFCBUILDINGELEMENTPROXY", references.newNumber(), parts),
    };
  });
  for (const entry of entries) if (uses.get(entry.pattern ?? "") === 1) entry.pattern = undefined;
  copy.write("ENDSEC;\nEND-ISO-10303-21;\n");
  copy.flush();
  return entries;
}

/** An entity whose shape is to be made. `storey` and `building` are ordinals. */
export interface ShapeJob extends Wanted {
  ordinal: number;
  role: ShapeRole;
  storey?: number;
  building?: number;
  elevation?: number;
}
