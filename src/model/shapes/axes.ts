import { type Box, boxOfPoints, type Point } from "./box.js";

/** How one set of axes stands in another: turned about z, and then shifted. */
export interface Axes {
  cos: number;
  sin: number;
  origin: Point;
}

export const SAME_AXES: Axes = { cos: 1, sin: 0, origin: [0, 0, 0] };

export const pointIn = ({ cos, sin, origin: [ox, oy, oz] }: Axes, [x, y, z]: Point): Point => [
  cos * x - sin * y + ox,
  sin * x + cos * y + oy,
  z + oz,
];

/** Around the turned box, so a little larger than it. */
export function boxIn(axes: Axes, box: Box): Box {
  if (axes === SAME_AXES) return box;
  const [x0, y0, z0, x1, y1, z1] = box;
  const corners: Point[] = [
    [x0, y0, z0],
    [x1, y0, z0],
    [x0, y1, z1],
    [x1, y1, z1],
  ];
  return boxOfPoints(corners.flatMap((corner) => pointIn(axes, corner)));
}

/** Given how both stand in a third: how the first stands in the second. */
export function axesBetween(from: Axes, to: Axes): Axes {
  if (from === to) return SAME_AXES;
  const back: Axes = { cos: to.cos, sin: -to.sin, origin: [0, 0, 0] };
  const [cos, sin] = pointIn(back, [from.cos, from.sin, 0]);
  const shift = from.origin.map((value, axis) => value - (to.origin[axis] as number)) as Point;
  return { cos, sin, origin: pointIn(back, shift) };
}

/** Where a file puts its axes on a map. */
export interface MapConversion extends Axes {
  /** Such as EPSG:25832. */
  system?: string;
}
