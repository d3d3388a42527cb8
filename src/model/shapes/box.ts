export type Point = [x: number, y: number, z: number];
export type Box = [minX: number, minY: number, minZ: number, maxX: number, maxY: number, maxZ: number];

export const centreOf = ([x0, y0, z0, x1, y1, z1]: Box): Point => [(x0 + x1) / 2, (y0 + y1) / 2, (z0 + z1) / 2];

export const boxAt = (point: Point): Box => [...point, ...point];

/** Given x, y, z of each point in turn. */
export function boxOfPoints(points: ArrayLike<number>): Box {
  let [x0, y0, z0, x1, y1, z1] = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  for (let at = 0; at < points.length; at += 3) {
    const x = points[at] as number;
    const y = points[at + 1] as number;
    const z = points[at + 2] as number;
    if (x < x0) x0 = x;
    if (x > x1) x1 = x;
    if (y < y0) y0 = y;
    if (y > y1) y1 = y;
    if (z < z0) z0 = z;
    if (z > z1) z1 = z;
  }
  return [x0, y0, z0, x1, y1, z1];
}

export const boxAround = (boxes: readonly Box[]): Box => boxOfPoints(boxes.flat());

/** The shortest way from one to the other; 0 where they touch. */
export function gapBetween([ax0, ay0, az0, ax1, ay1, az1]: Box, [bx0, by0, bz0, bx1, by1, bz1]: Box): number {
  const dx = Math.max(0, ax0 - bx1, bx0 - ax1);
  const dy = Math.max(0, ay0 - by1, by0 - ay1);
  const dz = Math.max(0, az0 - bz1, bz0 - az1);
  return Math.sqrt(dx * dx + dy * dy + dz * dz);
}

/** Adding zero turns -0 into 0. */
export const roundedTo = (value: number, steps: number): number => Math.round(value * steps) / steps + 0;
