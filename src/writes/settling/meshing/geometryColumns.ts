import { entityKeyOf } from "../../../base/index.js";
import type { GeometryBlobs, Reader } from "../../../building/index.js";
import type { Box, Finding, ShapeFacts } from "../../../model/index.js";
import { boxAround, EXAMPLES_PER_CODE, labelOf } from "../../../model/index.js";
import type { Entity, Revision } from "../../../store/index.js";

/** A whole with no body of its own gets the box around its parts, and a place that around what its file puts in it. */
function fillFromParts(boxes: (Box | null)[], holderOf: (ordinal: number) => number): void {
  const hasOwn = boxes.map(Boolean);
  for (const [ordinal, box] of boxes.entries()) {
    if (!box || !hasOwn[ordinal]) continue;
    for (let holder = holderOf(ordinal); holder >= 0 && !hasOwn[holder]; holder = holderOf(holder)) {
      const known = boxes[holder];
      const grown = known ? boxAround([known, box]) : box;
      // All further up hold this one already.
      if (known && grown.every((value, index) => value === known[index])) break;
      boxes[holder] = grown;
    }
  }
}

export async function geometryColumnsOf(
  reader: Reader,
  revision: Revision,
  all: readonly ShapeFacts[],
): Promise<GeometryBlobs> {
  const [parents, containers] = await Promise.all([
    reader.columns.get(revision, "parent"),
    reader.columns.get(revision, "container"),
  ]);
  function column<Name extends keyof ShapeFacts>(name: Name): (NonNullable<ShapeFacts[Name]> | null)[] {
    const values = new Array<NonNullable<ShapeFacts[Name]> | null>(revision.size).fill(null);
    for (const facts of all) values[facts.ordinal] = facts[name] ?? values[facts.ordinal] ?? null;
    return values;
  }
  const boxes = column("box");
  fillFromParts(
    boxes,
    (ordinal) => ((parents[ordinal] as number) >= 0 ? parents[ordinal] : containers[ordinal]) as number,
  );
  const cuts = all.flatMap(({ ordinal, cuts: own = [] }) =>
    own.map(([storey, outline]) => ({ storey, ordinal, outline })),
  );
  return {
    boxes,
    origins: column("origin"),
    areas: column("area"),
    floors: column("floor"),
    footprints: column("footprint"),
    probes: column("probes"),
    cuts: cuts.filter(({ outline }) => outline.length),
    findings: await bodyFindings(reader, revision, all),
  };
}

async function bodyFindings(
  reader: Reader,
  revision: Revision,
  all: readonly ShapeFacts[],
): Promise<Finding<number>[]> {
  const faulty = all.filter(({ fault }) => fault).slice(0, EXAMPLES_PER_CODE);
  if (!faulty.length) return [];
  const [lines, entities] = await Promise.all([
    reader.fileData(revision, "line"),
    reader.entities(faulty.map(({ ordinal }) => entityKeyOf(revision.key, ordinal))),
  ]);
  const findings = faulty.map(({ ordinal, fault }, index): Finding<number> => {
    const message = `The body of ${labelOf(entities[index] as Entity)} could not be made: ${fault}. It has no box, and no room from geometry.`;
    return { code: "BODY_FAILED", message, entity: ordinal, line: lines[ordinal] };
  });
  return findings.sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
}

/** Where most of a model's bodies are. One stray at the origin must not stretch it over half a map. */
export function extentOf(all: readonly ShapeFacts[]): Box | undefined {
  const boxes = all.flatMap(({ box }) => (box ? [box] : []));
  if (!boxes.length) return undefined;
  const strays = Math.floor(boxes.length / 20);
  const sorted = (side: number) => Float64Array.from(boxes, (box) => box[side] as number).sort();
  return [0, 1, 2, 3, 4, 5].map((side) => sorted(side).at(side < 3 ? strays : -1 - strays)) as Box;
}
