import { type Outline, type Ring, roundedTo } from "../../model/index.js";

/** A corner that stands out by less than this, in metres, is not worth drawing. */
const DRAWN = 0.012;

type Corner = [x: number, y: number];

/** The hull's corners strictly between two of them, from points given as x, y in turn. */
function cornersBetween(from: Corner, to: Corner, points: ArrayLike<number>, least: number): Corner[] {
  const [x, y] = from;
  const [dx, dy] = [to[0] - x, to[1] - y];
  const outside: number[] = [];
  let [furthest, index] = [least * Math.hypot(dx, dy), -1];
  const threshold = furthest;
  for (let at = 0; at < points.length; at += 2) {
    const beyond = dy * ((points[at] as number) - x) - dx * ((points[at + 1] as number) - y);
    if (beyond <= threshold) continue;
    outside.push(points[at] as number, points[at + 1] as number);
    if (beyond <= furthest) continue;
    furthest = beyond;
    index = at;
  }
  if (index < 0) return [];
  const corner: Corner = [points[index] as number, points[index + 1] as number];
  return [...cornersBetween(from, corner, outside, DRAWN), corner, ...cornersBetween(corner, to, outside, DRAWN)];
}

/** The convex hull on the ground, anticlockwise, of runs of x, y, z. It is Quickhull, stopped where detail ends. */
export function hullOf(runs: readonly ArrayLike<number>[]): Ring {
  const flat = new Float64Array(runs.reduce((sum, { length }) => sum + (2 * length) / 3, 0));
  // The ends are sought a little askew, so that no side of an upright box ties for them.
  const reachAt = (at: number) => (flat[at] as number) + 0.01 * (flat[at + 1] as number);
  let [count, first, last] = [0, 0, 0];
  for (const points of runs) {
    for (let at = 0; at < points.length; at += 3, count += 2) {
      flat[count] = points[at] as number;
      flat[count + 1] = points[at + 1] as number;
      if (reachAt(count) < reachAt(first)) first = count;
      if (reachAt(count) > reachAt(last)) last = count;
    }
  }
  if (first === last) return [];
  const [left, right] = [first, last].map((at): Corner => [flat[at] as number, flat[at + 1] as number]) as [
    Corner,
    Corner,
  ];
  // However thin it is, it has two sides.
  const corners = [
    left,
    ...cornersBetween(left, right, flat, 0.001),
    right,
    ...cornersBetween(right, left, flat, 0.001),
  ];
  return corners.flat().map((value) => roundedTo(value, 1000));
}

/** Empty for one that is only a line. */
export const outlineOfHull = (hull: Ring): Outline => (hull.length < 6 ? [] : [[hull]]);
