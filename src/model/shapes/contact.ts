import { pointAt, type Surface, type Triangle, trianglesOf } from "./body.js";
import { type Box, boxAt, boxOfPoints, centreOf, type Point } from "./box.js";
import { distanceAlong, distanceToFace, faceOf, stepFrom } from "./faces.js";
import { Solid } from "./Solid.js";

/** A body where it stands. */
export interface PlacedBody {
  box: Box;
  surfaces: Surface[];
}

interface Facet {
  corners: Triangle;
  box: Box;
  plane?: Plane;
}

/** With a normal of length 1. */
interface Plane {
  x: number;
  y: number;
  z: number;
  offset: number;
}

/** Above this many pairs of triangles, the space that they share is halved first. */
const MAX_PAIRS = 256;
/** Halving must leave less than this share of the pairs. */
const MIN_SAVING = 0.9;
/** So many of a pipe's vertices are tried, spread evenly. The ring at one end has fewer. */
const MAX_ENDS = 64;

export const boxesMeet = (a: Box, b: Box): boolean =>
  a[0] <= b[3] && b[0] <= a[3] && a[1] <= b[4] && b[1] <= a[4] && a[2] <= b[5] && b[2] <= a[5];

export const grownBox = ([x0, y0, z0, x1, y1, z1]: Box, by: number): Box => [
  x0 - by,
  y0 - by,
  z0 - by,
  x1 + by,
  y1 + by,
  z1 + by,
];

/** Of two boxes that meet. */
export const commonBox = (a: Box, b: Box): Box =>
  a.map((value, side) => (side < 3 ? Math.max : Math.min)(value, b[side] as number)) as Box;

/** One bit for each side of a box that a vertex lies beyond. */
function sidesPassed({ points }: Surface, [x0, y0, z0, x1, y1, z1]: Box): Uint8Array {
  const sides = new Uint8Array(points.length / 3);
  for (let vertex = 0; vertex < sides.length; vertex++) {
    const x = points[3 * vertex] as number;
    const y = points[3 * vertex + 1] as number;
    const z = points[3 * vertex + 2] as number;
    sides[vertex] = (x < x0 ? 1 : x > x1 ? 2 : 0) | (y < y0 ? 4 : y > y1 ? 8 : 0) | (z < z0 ? 16 : z > z1 ? 32 : 0);
  }
  return sides;
}

/** The triangles that may reach into a box, each with its own box grown by `margin`. */
function facetsIn({ surfaces }: PlacedBody, box: Box, margin: number): Facet[] {
  const facets: Facet[] = [];
  for (const surface of surfaces) {
    const { indices } = surface;
    const sides = sidesPassed(surface, box);
    for (let at = 0; at < indices.length; at += 3) {
      const a = indices[at] as number;
      const b = indices[at + 1] as number;
      const c = indices[at + 2] as number;
      if ((sides[a] as number) & (sides[b] as number) & (sides[c] as number)) continue;
      const corners: Triangle = [pointAt(surface, a), pointAt(surface, b), pointAt(surface, c)];
      facets.push({ corners, box: grownBox(boxOfTriangle(corners), margin) });
    }
  }
  return facets;
}

const boxOfTriangle = ([a, b, c]: Triangle): Box => [
  Math.min(a[0], b[0], c[0]),
  Math.min(a[1], b[1], c[1]),
  Math.min(a[2], b[2], c[2]),
  Math.max(a[0], b[0], c[0]),
  Math.max(a[1], b[1], c[1]),
  Math.max(a[2], b[2], c[2]),
];

function verticesIn({ surfaces }: PlacedBody, box: Box): Point[] {
  const vertices: Point[] = [];
  for (const surface of surfaces)
    sidesPassed(surface, box).forEach((sides, vertex) => {
      if (!sides) vertices.push(pointAt(surface, vertex));
    });
  return vertices;
}

/** Whether a corner of one triangle is near another, or an edge goes through it. */
function reaches({ corners }: Facet, other: Facet, gap: number): boolean {
  const face = faceOf(other.corners);
  return corners.some(
    (corner, index) =>
      distanceToFace(corner, face) <= gap ||
      distanceAlong(corner, stepFrom(corner, corners[(index + 1) % 3] as Point), face) <= 1,
  );
}

/** Whether a triangle lies wholly on one side of another's plane, and clear of it. */
function isClearOf({ corners: [a, b, c] }: Facet, other: Facet, gap: number): boolean {
  other.plane ??= planeOf(other.corners);
  const { plane } = other;
  const [first, second, third] = [heightOver(plane, a), heightOver(plane, b), heightOver(plane, c)];
  return Math.min(first, second, third) > gap || Math.max(first, second, third) < -gap;
}

function planeOf(corners: Triangle): Plane {
  const { normal, corner } = faceOf(corners);
  const length = Math.hypot(...normal);
  const [x, y, z] = normal.map((value) => value / length) as Point;
  return { x, y, z, offset: x * corner[0] + y * corner[1] + z * corner[2] };
}

const heightOver = ({ x, y, z, offset }: Plane, point: Point) => x * point[0] + y * point[1] + z * point[2] - offset;

function anyMeet(ours: Facet[], theirs: Facet[], within: Box, gap: number): boolean {
  const pairs = ours.length * theirs.length;
  if (pairs > MAX_PAIRS) {
    const halves = [0, 1, 2].map((axis) => {
      const middle = centreOf(within)[axis] as number;
      return [within.with(axis + 3, middle) as Box, within.with(axis, middle) as Box].map((half) => {
        const inHalf = (facets: Facet[]) => facets.filter(({ box }) => boxesMeet(box, half));
        return { half, ours: inHalf(ours), theirs: inHalf(theirs) };
      });
    });
    const pairsIn = (parts: (typeof halves)[number]) =>
      parts.reduce((sum, part) => sum + part.ours.length * part.theirs.length, 0);
    const [best = []] = halves.sort((a, b) => pairsIn(a) - pairsIn(b));
    // Long, slanting triangles fall into both halves, and then halving only doubles the work.
    if (pairsIn(best) < MIN_SAVING * pairs) return best.some((part) => anyMeet(part.ours, part.theirs, part.half, gap));
  }
  const meet = (a: Facet, b: Facet) =>
    boxesMeet(a.box, b.box) &&
    !isClearOf(a, b, gap) &&
    !isClearOf(b, a, gap) &&
    (reaches(a, b, gap) || reaches(b, a, gap));
  return ours.some((a) => theirs.some((b) => meet(a, b)));
}

/** Whether two surfaces come within `gap` of each other. */
export function areInContact(a: PlacedBody, b: PlacedBody, gap: number): boolean {
  const shared = commonBox(grownBox(a.box, gap), grownBox(b.box, gap));
  const ours = facetsIn(a, shared, gap / 2);
  return ours.length > 0 && anyMeet(ours, facetsIn(b, shared, gap / 2), shared, gap);
}

/** A straight pipe has vertices only at its ends, so one that merely passes a box has none in it. */
export const endsInBox = (pipe: PlacedBody, box: Box): boolean => verticesIn(pipe, box).length > 0;

/** Of two pipes in contact: whether one ends on the other or inside it, and does not just cross it. */
export function endsOn(pipe: PlacedBody, other: PlacedBody, gap: number): boolean {
  const ends = verticesIn(pipe, grownBox(other.box, gap));
  if (!ends.length) return false;
  const around = boxOfPoints(ends.flat());
  const points = ends.map((end): Facet => ({ corners: [end, end, end], box: boxAt(end) }));
  if (anyMeet(points, facetsIn(other, grownBox(around, gap), gap), around, gap)) return true;
  const solid = new Solid(other.surfaces.flatMap(trianglesOf));
  const step = Math.ceil(ends.length / MAX_ENDS);
  return ends.some((end, index) => index % step === 0 && solid.holds(end));
}
