import { type EntityKey, type Limits, ordinalOf, type PromiseOrValue, whenReady } from "../base/index.js";
import { projectOf } from "../identity/index.js";
import { type Body, type BodyGroup, roundedTo, unpackBodies } from "../model/index.js";
import { fileBlockName, type Revision, type StoredGeometry } from "../store/index.js";
import { acrossRevisions, type ByKey } from "./byKey.js";
import { isShown } from "./Columns.js";
import type { Reader } from "./Reader.js";
import { bodyPackName, type GeometryBlobs, geometryBlobName } from "./record/index.js";

export type GeometryState = StoredGeometry["state"] | "PENDING";

/** Of a current revision. One that failed is tried again under higher limits. */
export function needsMeshing(revision: Revision, limits: Limits): boolean {
  if (!limits.geometry || !revision.hasShapes) return false;
  const stored = revision.geometry;
  const { failure } = stored ?? {};
  if (!failure) return !stored;
  return limits.geometryMemoryMb > failure.geometryMemoryMb || limits.geometrySeconds > failure.geometrySeconds;
}

export function geometryStateOf(reader: Reader, revision: Revision): GeometryState {
  if (isShown(revision) && needsMeshing(revision, reader.limits)) return "PENDING";
  return revision.geometry?.state ?? "NONE";
}

export function noticeUnsettled(reader: Reader, project: string): void {
  const message = `Shapes, rooms and links of ${project} are still being worked out, so some may be missing or out of date.`;
  reader.notices.add("NOT_SETTLED", () => `${message} Ask again once \`Project.settled\` is true.`);
}

/** Empty while the revision has no geometry. */
export function geometryBlob<Name extends keyof GeometryBlobs>(
  reader: Reader,
  revision: Revision,
  name: Name,
): PromiseOrValue<GeometryBlobs[Name]> {
  const stored = revision.geometry;
  if (!stored || stored.state === "FAILED") return [];
  return reader.columns.json(fileBlockName(revision, geometryBlobName(stored.run, name)));
}

type ShapeColumn = "boxes" | "origins" | "areas" | "floors" | "footprints" | "probes";
type ShapeValue<Name extends ShapeColumn> = GeometryBlobs[Name][number];

/** One fact of an entity's shape, in its own model's axes. */
export function shapeFact<Name extends ShapeColumn>(
  reader: Reader,
  key: EntityKey,
  name: Name,
): PromiseOrValue<ShapeValue<Name>> {
  const revision = reader.revisionOf(key);
  if (geometryStateOf(reader, revision) === "PENDING") noticeUnsettled(reader, projectOf(revision.modelId));
  return whenReady(geometryBlob(reader, revision, name), (column) => column[ordinalOf(key)] ?? null);
}

/** The same for all entities of some revisions. */
export const shapeColumn = <Name extends ShapeColumn>(
  reader: Reader,
  revisions: readonly Revision[],
  name: Name,
): Promise<ByKey<ShapeValue<Name>>> =>
  acrossRevisions(revisions, async (revision) => {
    const column = await geometryBlob(reader, revision, name);
    return (ordinal) => column[ordinal] ?? null;
  });

/** One coordinate of each entity's placement, by ordinal and in the file's unit, as selectors take it. */
export async function coordinatesIn(
  reader: Reader,
  revision: Revision,
  axis: number,
): Promise<(ordinal: number) => number | undefined> {
  const origins = await geometryBlob(reader, revision, "origins");
  const { lengthFactor } = await reader.fileData(revision, "handover");
  return (ordinal) => {
    const metres = origins[ordinal]?.[axis];
    return metres === undefined ? undefined : roundedTo(metres / lengthFactor, 1e5);
  };
}

/** A pack at a time, each by ordinal. Bodies are large and seldom asked for, so they are not cached. */
export async function* bodiesIn(
  reader: Reader,
  revision: Revision,
  groups: readonly BodyGroup[],
): AsyncGenerator<Map<number, Body>> {
  const stored = revision.geometry;
  if (!stored) return;
  for (const group of groups) {
    for (let index = 0; index < stored.packs[group]; index++) {
      const [bytes] = await reader.reads.blocks([fileBlockName(revision, bodyPackName(stored.run, group, index))]);
      yield unpackBodies(bytes as Buffer);
    }
  }
}
