import { Clipper, type Path64 } from "clipper2-ts";
import { areaOfRing, type Box, type Outline, type Surface, type Triangle, trianglesOf } from "../../model/index.js";
import { hullOf } from "./hullOf.js";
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

/** Top and bottom each cover the shadow once, so this is at least its area. */
function coveredArea(surfaces: Surface[]): number {
  const twiceAreaOf = ([[ax, ay], [bx, by], [cx, cy]]: Triangle) =>
    Math.abs((bx - ax) * (cy - ay) - (cx - ax) * (by - ay));
  return surfaces.flatMap(trianglesOf).reduce((sum, triangle) => sum + twiceAreaOf(triangle) / 4, 0);
}

/** The hull, unless that would mislead, as round a bent pipe. */
export function footprintOf(surfaces: Surface[], box: Box): Outline | undefined {
  const hull = hullOf(surfaces.map(({ points }) => points));
  if (hull.length < 6) return undefined;
  const area = areaOfRing(hull);
  const triangles = surfaces.reduce((sum, { indices }) => sum + indices.length / 3, 0);
  const misleads = area > MIN_TRACED_AREA && triangles <= MAX_TRACED_TRIANGLES && coveredArea(surfaces) < 0.9 * area;
  const traced = misleads ? shadowOf(surfaces, box).outline : [];
  return traced.length ? traced : [[hull]];
}
