import { Clipper, type Path64 } from "clipper2-ts";
import {
  areaOfRing,
  type Box,
  type Outline,
  type Ring,
  roundedTo,
  type Surface,
  type Triangle,
  trianglesOf,
} from "../../model/index.js";
import { Sheet } from "./Sheet.js";

/** Smaller things are drawn by their hull, and so are those too detailed to trace. */
const MIN_TRACED_AREA = 0.5;
const MAX_TRACED_TRIANGLES = 5000;

/** The exact shadow on the ground. */
export function shadowOf(surfaces: Surface[], box: Box): { outline: Outline; area: number } {
  const sheet = new Sheet(box);
  const paths = surfaces.flatMap(trianglesOf).flatMap((triangle): Path64[] => {
    const path = triangle.map(([x, y]) => sheet.gridPoint(x, y));
    const area = Clipper.area(path);
    return area === 0 ? [] : [area > 0 ? path : path.reverse()];
  });
  return sheet.union(paths);
}

/** Half a turn, set a little askew so that no side of an upright box ties with its neighbour. */
const DIRECTIONS = Array.from({ length: 6 }, (_, step) => 0.2 + (step * Math.PI) / 6).map(
  (angle) => [Math.cos(angle), Math.sin(angle)] as const,
);

/** Through the outermost points in twelve directions: exact for a box however it is turned, and round enough for a tank. */
export function hullOf(surfaces: Surface[]): Ring {
  const [foremost, hindmost]: [number[][], number[][]] = [[], []];
  for (const [cos, sin] of DIRECTIONS) {
    let [most, least, mostX, mostY, leastX, leastY] = [-Infinity, Infinity, 0, 0, 0, 0];
    for (const { points } of surfaces) {
      for (let at = 0; at < points.length; at += 3) {
        const x = points[at] as number;
        const y = points[at + 1] as number;
        const reach = cos * x + sin * y;
        if (reach > most) [most, mostX, mostY] = [reach, x, y];
        if (reach < least) [least, leastX, leastY] = [reach, x, y];
      }
    }
    foremost.push([roundedTo(mostX, 1000), roundedTo(mostY, 1000)]);
    hindmost.push([roundedTo(leastX, 1000), roundedTo(leastY, 1000)]);
  }
  const corners = [...foremost, ...hindmost];
  return corners.filter(([x, y], index) => x !== corners.at(index - 1)?.[0] || y !== corners.at(index - 1)?.[1]).flat();
}

/** Top and bottom each cover the shadow once, so this is at least its area. */
function coveredArea(surfaces: Surface[]): number {
  const twiceAreaOf = ([[ax, ay], [bx, by], [cx, cy]]: Triangle) =>
    Math.abs((bx - ax) * (cy - ay) - (cx - ax) * (by - ay));
  return surfaces.flatMap(trianglesOf).reduce((sum, triangle) => sum + twiceAreaOf(triangle) / 4, 0);
}

/** The hull, unless that would mislead, as round a bent pipe. */
export function footprintOf(surfaces: Surface[], box: Box): Outline | undefined {
  const hull = hullOf(surfaces);
  if (hull.length < 6) return undefined;
  const area = areaOfRing(hull);
  const triangles = surfaces.reduce((sum, { indices }) => sum + indices.length / 3, 0);
  const misleads = area > MIN_TRACED_AREA && triangles <= MAX_TRACED_TRIANGLES && coveredArea(surfaces) < 0.9 * area;
  const traced = misleads ? shadowOf(surfaces, box).outline : [];
  return traced.length ? traced : [[hull]];
}
