import { type Box, boxAt, boxOfPoints, gapBetween, type Point, type Triangle } from "../../model/index.js";

const minus = (a: Point, b: Point): Point => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
const dot = (a: Point, b: Point) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a: Point, b: Point): Point => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

/** Askew, so that none runs along a wall or through an edge. */
const RAYS: Point[] = [
  [0.173, 0.257, 0.951],
  [0.887, -0.389, 0.249],
  [-0.331, 0.829, -0.451],
];
const DOWN: Point = [1e-7, 2e-7, -1];

/** A triangle as a corner and the two edges from it. */
interface Face {
  corner: Point;
  first: Point;
  second: Point;
  normal: Point;
}

/** How far along a ray it meets a face; Infinity if it does not. */
function distanceAlong(from: Point, ray: Point, { corner, first, second, normal }: Face): number {
  const facing = -dot(ray, normal);
  if (facing === 0) return Infinity;
  const offset = minus(from, corner);
  const along = dot(offset, normal) / facing;
  if (along <= 0) return Infinity;
  const turned = cross(offset, ray);
  const u = dot(second, turned) / facing;
  const v = -dot(first, turned) / facing;
  return u >= 0 && v >= 0 && u + v <= 1 ? along : Infinity;
}

function distanceToEdge(offset: Point, edge: Point): number {
  const share = Math.min(1, Math.max(0, dot(offset, edge) / dot(edge, edge) || 0));
  const rest = minus(offset, [share * edge[0], share * edge[1], share * edge[2]]);
  return Math.sqrt(dot(rest, rest));
}

function distanceToFace(point: Point, { corner, first, second, normal }: Face): number {
  const offset = minus(point, corner);
  const size = dot(normal, normal);
  const u = dot(cross(offset, second), normal) / size;
  const v = dot(cross(first, offset), normal) / size;
  if (u >= 0 && v >= 0 && u + v <= 1) return Math.abs(dot(offset, normal)) / Math.sqrt(size);
  return Math.min(
    distanceToEdge(offset, first),
    distanceToEdge(offset, second),
    distanceToEdge(minus(offset, first), minus(second, first)),
  );
}

/** The body of a room, which points are tested against. */
export class Solid {
  readonly box: Box;
  private readonly faces: Face[];

  constructor(triangles: Triangle[]) {
    this.box = boxOfPoints(triangles.flat(2));
    this.faces = triangles.map(([corner, b, c]) => {
      const [first, second] = [minus(b, corner), minus(c, corner)];
      return { corner, first, second, normal: cross(first, second) };
    });
  }

  /** From inside, a ray crosses the surface an odd number of times. Two of three must agree, as meshes have gaps. */
  holds(point: Point): boolean {
    if (gapBetween(this.box, boxAt(point)) > 0) return false;
    const isOdd = (ray: Point) =>
      this.faces.reduce((odd, face) => odd !== distanceAlong(point, ray, face) < Infinity, false);
    const [first, second, third] = RAYS as [Point, Point, Point];
    const verdict = isOdd(first);
    return verdict === isOdd(second) ? verdict : isOdd(third);
  }

  distanceTo(point: Point): number {
    return this.faces.reduce((least, face) => Math.min(least, distanceToFace(point, face)), Infinity);
  }

  /** Straight down from a point; Infinity if it is not above. */
  dropFrom(point: Point): number {
    return this.faces.reduce((least, face) => Math.min(least, distanceAlong(point, DOWN, face)), Infinity);
  }
}
