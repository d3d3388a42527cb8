import { Clipper, FillRule, type Path64, type Paths64, type Point64, union } from "clipper2-ts";
import { type Box, type Outline, pointAt, type Surface } from "../../model/index.js";
import { hullOf, outlineOfHull } from "./hullOf.js";
import { Sheet } from "./Sheet.js";

const MAX_PLAIN_LOOPS = 40;

interface Crossing {
  point: Point64;
  neighbours: Crossing[];
}

/** Where a surface's triangles cross a height, each joined to the crossings beside it. */
function crossingsOf(surface: Surface, height: number, sheet: Sheet): Crossing[] {
  const byPlace = new Map<number, Crossing>();
  const isAbove = (vertex: number) => (surface.points[3 * vertex + 2] as number) > height;
  function crossing(a: number, b: number): Crossing {
    // Both triangles of an edge must arrive at the very same point.
    const [[x0, y0, z0], [x1, y1, z1]] = isAbove(a)
      ? [pointAt(surface, b), pointAt(surface, a)]
      : [pointAt(surface, a), pointAt(surface, b)];
    const share = (height - z0) / (z1 - z0);
    const point = sheet.gridPoint(x0 + share * (x1 - x0), y0 + share * (y1 - y0));
    // One number for both, which tells them apart over 6 km.
    const place = point.x * 2 ** 26 + point.y;
    if (!byPlace.has(place)) byPlace.set(place, { point, neighbours: [] });
    return byPlace.get(place) as Crossing;
  }
  const { indices } = surface;
  for (let at = 0; at < indices.length; at += 3) {
    const [a, b, c] = [indices[at] as number, indices[at + 1] as number, indices[at + 2] as number];
    if (isAbove(a) === isAbove(b) && isAbove(b) === isAbove(c)) continue;
    const [alone, second, third] =
      isAbove(a) === isAbove(b) ? [c, a, b] : isAbove(a) === isAbove(c) ? [b, a, c] : [a, b, c];
    const [from, to] = [crossing(alone, second), crossing(alone, third)];
    if (from === to || from.neighbours.includes(to)) continue;
    from.neighbours.push(to);
    to.neighbours.push(from);
  }
  return [...byPlace.values()];
}

/** Uses up the crossings. A mesh with a gap gives a path with two ends, which is walked from one of them and closed. */
function loopsThrough(crossings: Crossing[]): Paths64 {
  const loops: Paths64 = [];
  for (const start of [...crossings.filter(({ neighbours }) => neighbours.length % 2), ...crossings]) {
    const path: Path64 = [];
    for (let at: Crossing | undefined = start; at; ) {
      path.push(at.point);
      const next: Crossing | undefined = at.neighbours.pop();
      next?.neighbours.splice(next.neighbours.indexOf(at), 1);
      at = next;
    }
    if (path.length > 2) loops.push(path.at(-1) === path[0] ? path.slice(1) : path);
  }
  return loops;
}

function areApart(loops: Paths64): boolean {
  const bounds = loops.map(Clipper.getBounds);
  return bounds.every((a, index) =>
    bounds.slice(0, index).every((b) => a.left > b.right || b.left > a.right || a.top > b.bottom || b.top > a.bottom),
  );
}

/** A body cut level at a height. Exporters turn faces either way, so what is inside is told by counting edges. */
export function cutAt(surfaces: Surface[], height: number, box: Box): Outline {
  const sheet = new Sheet(box);
  const bySurface = surfaces.map((surface) => loopsThrough(crossingsOf(surface, height, sheet)));
  // Most walls fall into a few plain pieces between their openings, which need no clipping.
  const all = bySurface.flat();
  if (all.length <= MAX_PLAIN_LOOPS && areApart(all)) return sheet.outlineOfSeparate(all);
  return sheet.union(bySurface.flatMap((loops) => union(loops, FillRule.EvenOdd))).outline;
}

/** A door or a window is drawn as one shape across its opening, not as each bar of its frame. */
export function symbolAt(surfaces: Surface[], height: number): Outline {
  const crossings: number[] = [];
  for (const { points, indices } of surfaces) {
    for (let at = 0; at < indices.length; at++) {
      const from = 3 * (indices[at] as number);
      const to = 3 * (indices[at % 3 === 2 ? at - 2 : at + 1] as number);
      const share =
        (height - (points[from + 2] as number)) / ((points[to + 2] as number) - (points[from + 2] as number));
      if (!(share >= 0 && share <= 1)) continue;
      for (let axis = 0; axis < 3; axis++)
        crossings.push((1 - share) * (points[from + axis] as number) + share * (points[to + axis] as number));
    }
  }
  return outlineOfHull(hullOf([crossings]));
}
