import type { Triangle } from "./body.js";
import { type Box, boxAt, boxOfPoints, gapBetween, type Point } from "./box.js";
import { distanceAlong, distanceToFace, type Face, faceOf } from "./faces.js";

/** Askew, so that none runs along a wall or through an edge. */
const RAYS: Point[] = [
  [0.173, 0.257, 0.951],
  [0.887, -0.389, 0.249],
  [-0.331, 0.829, -0.451],
];
const DOWN: Point = [1e-7, 2e-7, -1];

/** A body that points are tested against. */
export class Solid {
  readonly box: Box;
  private readonly faces: Face[];

  constructor(triangles: Triangle[]) {
    this.box = boxOfPoints(triangles.flat(2));
    this.faces = triangles.map(faceOf);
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
