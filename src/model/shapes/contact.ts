import { pointAt, type Surface, type Triangle, trianglesOf } from "./body.js";
import { type Box, centreOf, type Point } from "./box.js";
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
}

/** Above this many pairs of triangles, the space that they share is halved first. */
const MAX_PAIRS = 256;
const MAX_HALVINGS = 14;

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
function reaches(corners: Triangle, other: Triangle, gap: number): boolean {
  const face = faceOf(other);
  return corners.some(
    (corner, index) =>
      distanceToFace(corner, face) <= gap ||
      distanceAlong(corner, stepFrom(corner, corners[(index + 1) % 3] as Point), face) <= 1,
  );
}

function anyMeet(ours: Facet[], theirs: Facet[], within: Box, gap: number, halvings: number): boolean {
  if (ours.length * theirs.length <= MAX_PAIRS || halvings === MAX_HALVINGS) {
    const meet = (a: Facet, b: Facet) =>
      boxesMeet(a.box, b.box) && (reaches(a.corners, b.corners, gap) || reaches(b.corners, a.corners, gap));
    return ours.some((a) => theirs.some((b) => meet(a, b)));
  }
  const sizes = stepFrom(within.slice(0, 3) as Point, within.slice(3) as Point);
  const axis = sizes.indexOf(Math.max(...sizes));
  const middle = centreOf(within)[axis] as number;
  return [within.with(axis + 3, middle) as Box, within.with(axis, middle) as Box].some((half) => {
    const inHalf = (facets: Facet[]) => facets.filter(({ box }) => boxesMeet(box, half));
    return anyMeet(inHalf(ours), inHalf(theirs), half, gap, halvings + 1);
  });
}

/** Whether two surfaces come within `gap` of each other. */
export function areInContact(a: PlacedBody, b: PlacedBody, gap: number): boolean {
  const shared = commonBox(grownBox(a.box, gap), grownBox(b.box, gap));
  const ours = facetsIn(a, shared, gap / 2);
  return ours.length > 0 && anyMeet(ours, facetsIn(b, shared, gap / 2), shared, gap, 0);
}

/** A straight pipe has vertices only at its ends, so one that merely passes a box has none in it. */
export const endsInBox = (pipe: PlacedBody, box: Box): boolean => verticesIn(pipe, box).length > 0;

/** Whether a pipe ends on another or inside it, and does not just cross it. */
export function endsOn(pipe: PlacedBody, other: PlacedBody, gap: number): boolean {
  const ends = verticesIn(pipe, grownBox(other.box, gap));
  if (!ends.length) return false;
  const solid = new Solid(other.surfaces.flatMap(trianglesOf));
  return ends.some((end) => solid.distanceTo(end) <= gap || solid.holds(end));
}
