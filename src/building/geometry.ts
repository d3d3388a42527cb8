import { type EntityKey, type Limits, ordinalOf, type Soon, whenReady } from "../base/index.js";
import { projectOf } from "../identity/index.js";
import { type Axes, type Body, type BodyGroup, roundedTo, unpackBodies } from "../model/index.js";
import { type GeometryBlobs, geometryBlobName, packName, type Revision, type StoredGeometry } from "../store/index.js";
import { acrossRevisions, type ByKey } from "./columns.js";
import type { Reader } from "./Reader.js";

export type GeometryState = StoredGeometry["state"] | "PENDING";

const parsed = new WeakMap<Revision, StoredGeometry>();

export function storedGeometryOf(revision: Revision): StoredGeometry | undefined {
  if (revision.geometry && !parsed.has(revision)) parsed.set(revision, JSON.parse(revision.geometry));
  return parsed.get(revision);
}

/** Of a current revision. One that failed is tried again under higher limits. */
export function needsMeshing(revision: Revision, limits: Limits): boolean {
  if (!limits.geometry || revision.hasShapes === false) return false;
  const stored = storedGeometryOf(revision);
  const { failure } = stored ?? {};
  if (!failure) return !stored;
  return limits.geometryMemoryMb > failure.geometryMemoryMb || limits.geometrySeconds > failure.geometrySeconds;
}

export function geometryStateOf(reader: Reader, revision: Revision): GeometryState {
  if (reader.isCurrent(revision) && needsMeshing(revision, reader.limits)) return "PENDING";
  return storedGeometryOf(revision)?.state ?? "NONE";
}

export function noticeUnsettled(reader: Reader, project: string): void {
  reader.once(`unsettled ${project}`, () =>
    reader.notices.add(
      "NOT_SETTLED",
      () =>
        `Shapes, rooms and links of ${project} are still being worked out, so some may be missing or out of date. Ask again once \`Project.settled\` is true.`,
    ),
  );
}

/** Empty while the revision has no geometry. */
export function geometryBlob<Name extends keyof GeometryBlobs>(
  reader: Reader,
  revision: Revision,
  name: Name,
): Soon<GeometryBlobs[Name]> {
  const stored = storedGeometryOf(revision);
  if (!stored || stored.state === "FAILED") return [];
  return reader.jsonBlob(revision, geometryBlobName(stored.run, name));
}

type ShapeColumn = "boxes" | "origins" | "areas" | "floors" | "footprints" | "probes";
type ShapeValue<Name extends ShapeColumn> = GeometryBlobs[Name][number];

/** One fact of an entity's shape, in its own model's axes. */
export function shapeFact<Name extends ShapeColumn>(
  reader: Reader,
  key: EntityKey,
  name: Name,
): Soon<ShapeValue<Name>> {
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
  const [origins, { lengthFactor }] = await Promise.all([
    geometryBlob(reader, revision, "origins"),
    reader.blob(revision, "handover"),
  ]);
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
  const stored = storedGeometryOf(revision);
  if (!stored) return;
  for (const group of groups) {
    for (let index = 0; index < stored.packs[group]; index++) {
      const [bytes] = await reader.reads.blobs([{ revision: revision.key, name: packName(stored.run, group, index) }]);
      yield unpackBodies(bytes as Buffer);
    }
  }
}

/** How a revision's axes stand in its project's. */
export type AxesOf = (revision: Revision) => Axes;
