import { type FileLimits, groupBy } from "../../base/index.js";
import { IfcFile } from "../ifc/index.js";
import { type Source, stepReferences, stepString } from "../step/index.js";
import { StepText } from "../xml/index.js";
import type { Amendment, ReportUnwritten, Unwritten } from "./amendment.js";
import { KindWriter } from "./KindWriter.js";
import { Patch, type PatchRecord } from "./Patch.js";
import { SetWriter } from "./SetWriter.js";
import { spliced } from "./splice.js";

/** IFC's rules want a name on these. */
const ALWAYS_NAMED = [
  "IfcTypeObject",
  "IfcProject",
  "IfcBuildingElementProxy",
  "IfcProxy",
  "IfcTask",
  "IfcPerformanceHistory",
];

function writeTexts(record: PatchRecord, { texts }: Amendment, report: ReportUnwritten): void {
  for (const [attribute, text] of texts) {
    if (attribute === "Name" && text === null && ALWAYS_NAMED.some((name) => record.ifcClass.lineage.has(name)))
      report(attribute, `An ${record.ifcClass.name} must have a name.`);
    else record.set(attribute, stepString(text));
  }
}

/** An element is in one place only. */
function writeContainers(patch: Patch, moved: Amendment[]): void {
  if (!moved.length) return;
  const containments = patch.relationshipsBy("IfcRelContainedInSpatialStructure", "RelatedElements");
  for (const [container, amendments] of groupBy(moved, (amendment) => amendment.container)) {
    const elements = patch.records(amendments.map(({ instance }) => instance));
    for (const { instance } of elements)
      for (const containment of patch.records(containments.get(instance)))
        containment.removeMember("RelatedElements", instance);
    const attributes = {
      RelatedElements: stepReferences(elements.map(({ instance }) => instance)),
      RelatingStructure: `#${container}`,
    };
    if (elements[0]) patch.add("IfcRelContainedInSpatialStructure", elements[0], attributes);
  }
}

/** The file with the amendments written in, and those that it cannot hold. */
export async function amendFile(
  source: Source,
  limits: FileLimits,
  amendments: Amendment[],
): Promise<{ bytes: AsyncIterable<Buffer>; unwritten: Unwritten[] }> {
  if (!amendments.length) return { bytes: new StepText(source, limits), unwritten: [] };
  const patch = new Patch(await IfcFile.read(source, { limits }));
  const sets = new SetWriter(patch);
  const kinds = new KindWriter(patch, sets);
  const unwritten: Unwritten[] = [];
  const recorded = amendments.flatMap((amendment) =>
    patch.records([amendment.instance]).map((record) => ({ amendment, record })),
  );
  // Types go first, so that a copy of one has its edits too.
  const isType = ({ record }: (typeof recorded)[number]) => Number(record.ifcClass.lineage.has("IfcTypeObject"));
  for (const { amendment, record } of recorded.sort((a, b) => isType(b) - isType(a))) {
    const report: ReportUnwritten = (path, reason) => unwritten.push({ id: amendment.id, path, reason });
    if (amendment.kind) kinds.write(record, amendment.kind, report);
    writeTexts(record, amendment, report);
    for (const set of amendment.sets) sets.write(record, kinds.typeOf(record), set, report);
  }
  writeContainers(
    patch,
    amendments.filter(({ container }) => container !== undefined),
  );
  return { bytes: spliced(source, limits, patch), unwritten };
}
