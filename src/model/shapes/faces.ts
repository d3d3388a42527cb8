import type { Triangle } from "./body.js";
import type { Point } from "./box.js";

export const stepFrom = ([x, y, z]: Point, to: Point): Point => [to[0] - x, to[1] - y, to[2] - z];
const dot = (a: Point, b: Point) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a: Point, b: Point): Point => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

/** A triangle as a corner and the two edges from it. */
export interface Face {
  corner: Point;
  first: Point;
  second: Point;
  normal: Point;
}

/** How far along a ray it meets a face; Infinity if it does not. */
export function distanceAlong(from: Point, ray: Point, { corner, first, second, normal }: Face): number {
  const facing = -dot(ray, normal);
  if (facing === 0) return Infinity;
  const offset = stepFrom(corner, from);
  const along = dot(offset, normal) / facing;
  if (along <= 0) return Infinity;
  const turned = cross(offset, ray);
  const u = dot(second, turned) / facing;
  const v = -dot(first, turned) / facing;
  return u >= 0 && v >= 0 && u + v <= 1 ? along : Infinity;
}

function distanceToEdge(offset: Point, edge: Point): number {
  const share = Math.min(1, Math.max(0, dot(offset, edge) / dot(edge, edge) || 0));
  const rest = stepFrom([share * edge[0], share * edge[1], share * edge[2]], offset);
  return Math.sqrt(dot(rest, rest));
}

export function distanceToFace(point: Point, { corner, first, second, normal }: Face): number {
  const offset = stepFrom(corner, point);
  const size = dot(normal, normal);
  const u = dot(cross(offset, second), normal) / size;
  const v = dot(cross(first, offset), normal) / size;
  if (u >= 0 && v >= 0 && u + v <= 1) return Math.abs(dot(offset, normal)) / Math.sqrt(size);
  return Math.min(
    distanceToEdge(offset, first),
    distanceToEdge(offset, second),
    distanceToEdge(stepFrom(first, offset), stepFrom(first, second)),
  );
}

export function faceOf([corner, b, c]: Triangle): Face {
  const [first, second] = [stepFrom(corner, b), stepFrom(corner, c)];
  return { corner, first, second, normal: cross(first, second) };
}
