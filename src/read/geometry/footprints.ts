import { Clipper, type Path64 } from "clipper2-ts";
import { areaOfRing, type Box, type Outline, type Ring, type Surface, trianglesOf } from "../../model/index.js";
import { outlineOfHull } from "./hullOf.js";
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
  let sum = 0;
  for (const { points, indices } of surfaces) {
    const coordinate = (at: number, axis: number) => points[3 * (indices[at] as number) + axis] as number;
    for (let at = 0; at < indices.length; at += 3) {
      const [x, y] = [coordinate(at, 0), coordinate(at, 1)];
      sum +=
        Math.abs(
          (coordinate(at + 1, 0) - x) * (coordinate(at + 2, 1) - y) -
            (coordinate(at + 2, 0) - x) * (coordinate(at + 1, 1) - y),
        ) / 4;
    }
  }
  return sum;
}

/** The hull, unless that would mislead, as round a bent pipe. */
export function footprintOf(surfaces: Surface[], hull: Ring, box: Box): Outline {
  const area = areaOfRing(hull);
  const triangles = surfaces.reduce((sum, { indices }) => sum + indices.length / 3, 0);
  const misleads = area > MIN_TRACED_AREA && triangles <= MAX_TRACED_TRIANGLES && coveredArea(surfaces) < 0.9 * area;
  const traced = misleads ? shadowOf(surfaces, box).outline : [];
  return traced.length ? traced : outlineOfHull(hull);
}
