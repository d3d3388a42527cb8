import { type Box, centreOf, cornersOf, pointAt, type Ring, roundedTo, type Surface } from "../../model/index.js";

/** Edges between the same two cells of this size, in metres, count as one line. */
const CELL = 0.3;
const MAX_LINES = 400;
/** From a door's face to the room beyond even a thick wall, in metres. */
const DOORWAY_REACH = 0.6;

const inCentimetres = (values: number[]) => values.map((value) => roundedTo(value, 100));

/** A few lines that follow a pipe or a duct, however it bends. */
export function probesAlong(surfaces: Surface[], [x0, y0, z0]: Box): number[] | undefined {
  const seen = new Set<number>();
  const lines: number[] = [];
  for (const surface of surfaces) {
    const { points, indices } = surface;
    const cellOf = (vertex: number) =>
      Math.floor(((points[3 * vertex] as number) - x0) / CELL) +
      512 * Math.floor(((points[3 * vertex + 1] as number) - y0) / CELL) +
      512 ** 2 * Math.floor(((points[3 * vertex + 2] as number) - z0) / CELL);
    for (let at = 0; at < indices.length && seen.size < MAX_LINES; at++) {
      const from = indices[at] as number;
      const to = indices[at % 3 === 2 ? at - 2 : at + 1] as number;
      const [a, b] = [cellOf(from), cellOf(to)];
      const pair = Math.min(a, b) * 2 ** 26 + Math.max(a, b);
      if (a === b || seen.has(pair)) continue;
      seen.add(pair);
      lines.push(...pointAt(surface, from), ...pointAt(surface, to));
    }
  }
  return lines.length ? inCentimetres(lines) : undefined;
}

/** One line through the middle of a door or a window, the way that it is thinnest. */
export function probeAcross(hull: Ring, box: Box): number[] | undefined {
  const corners = cornersOf(hull);
  const crossings = corners.map(([x, y], index) => {
    const [nextX, nextY] = corners[(index + 1) % corners.length] ?? [x, y];
    const length = Math.hypot(nextX - x, nextY - y);
    const [nx, ny] = [(y - nextY) / length, (nextX - x) / length];
    return {
      nx,
      ny,
      width: Math.max(...corners.map(([otherX, otherY]) => Math.abs((otherX - x) * nx + (otherY - y) * ny))),
    };
  });
  const [thinnest] = crossings.sort((a, b) => a.width - b.width);
  // A hatch or a skylight lies flat, and has no two sides on a plan.
  const [, , bottom, , , top] = box;
  if (!thinnest || !(thinnest.width < top - bottom)) return undefined;
  const [x, y, z] = centreOf(box);
  const reach = thinnest.width / 2 + DOORWAY_REACH;
  return inCentimetres([-reach, reach].flatMap((along) => [x + along * thinnest.nx, y + along * thinnest.ny, z]));
}
