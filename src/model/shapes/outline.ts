import { type Box, boxOfPoints } from "./box.js";

/** x, y of each corner in turn; the first is not repeated. */
export type Ring = number[];
/** Its edge, anticlockwise, and then its holes, clockwise. */
export type Polygon = Ring[];
/** A shape on a plan. */
export type Outline = Polygon[];

export const cornersOf = (ring: Ring): [x: number, y: number][] =>
  Array.from({ length: ring.length / 2 }, (_, n) => [ring[2 * n] as number, ring[2 * n + 1] as number]);

/** Negative for a clockwise ring. */
export function areaOfRing(ring: Ring): number {
  const corners = cornersOf(ring);
  // Measuring from a corner keeps map coordinates from drowning the area.
  const [ox, oy] = corners[0] ?? [0, 0];
  return corners.reduce((sum, [x, y], n) => {
    const [nextX, nextY] = corners[n + 1] ?? [ox, oy];
    return sum + ((x - ox) * (nextY - oy) - (nextX - ox) * (y - oy)) / 2;
  }, 0);
}

export const areaOfOutline = (outline: Outline): number =>
  outline.flat().reduce((sum, ring) => sum + areaOfRing(ring), 0);

/** Flat, at a z of 0. */
export const boxOfOutlines = (outlines: readonly Outline[]): Box =>
  boxOfPoints(outlines.flat().flatMap(([edge = []]) => cornersOf(edge).flatMap(([x, y]) => [x, y, 0])));
