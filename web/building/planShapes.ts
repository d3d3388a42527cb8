import polylabel from "polylabel";
import type { Named } from "../parts/links";

type Corner = [x: number, y: number];
type Polygon = Corner[][];
export type Bounds = [left: number, top: number, right: number, bottom: number];

export interface PlanFile {
  features: {
    properties: Named & { role: "space" | "structure" | "equipment" };
    geometry: { type: "Polygon"; coordinates: Polygon } | { type: "MultiPolygon"; coordinates: Polygon[] };
  }[];
}

/** In metres, with y down as on a screen. */
export interface Shape extends Named {
  /** From the bottom of the drawing to its top. */
  layer: (typeof LAYERS)[number];
  path: Path2D;
  bounds: Bounds;
  /** Where its label or pin goes. */
  anchor: Corner;
}

const LAYERS = ["room", "stair", "wall", "opening", "run", "equipment"] as const;

function layerOf({ role, ifcClass }: PlanFile["features"][number]["properties"]): Shape["layer"] {
  if (role === "space") return "room";
  if (role === "equipment") return /Segment$|Fitting$/.test(ifcClass) ? "run" : "equipment";
  return /Stair|Ramp/.test(ifcClass) ? "stair" : /Door|Window|Plate/.test(ifcClass) ? "opening" : "wall";
}

export function boundsOf(all: Iterable<Bounds>): Bounds {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const each of all)
    [left, top, right, bottom] = [
      Math.min(left, each[0]),
      Math.min(top, each[1]),
      Math.max(right, each[2]),
      Math.max(bottom, each[3]),
    ];
  return [left, top, right, bottom];
}

const areaOf = ([left, top, right, bottom]: Bounds) => (right - left) * (bottom - top);
const boundsOfRing = (ring: Corner[] = []) => boundsOf(ring.map(([x, y]) => [x, y, x, y]));

/** In the order of drawing: by layer, and the small on the large. */
export function shapesOf({ features }: PlanFile): Shape[] {
  const polygonsOf = ({ geometry }: PlanFile["features"][number]) =>
    geometry.type === "Polygon" ? [geometry.coordinates] : geometry.coordinates;
  // A canvas has too few digits for map coordinates.
  const [east, north] = (features[0] && polygonsOf(features[0])[0]?.[0]?.[0]) ?? [0, 0];
  const shapes = features.map((feature): Shape => {
    const polygons = polygonsOf(feature).map((rings) =>
      rings.map((ring) => ring.map(([x, y]): Corner => [x - east, north - y])),
    );
    const path = new Path2D();
    for (const ring of polygons.flat())
      for (const [index, [x, y]] of ring.entries()) path[index ? "lineTo" : "moveTo"](x, y);
    const [layer, bounds] = [layerOf(feature.properties), boundsOf(polygons.map(([outer]) => boundsOfRing(outer)))];
    const [largest] =
      layer === "room" ? polygons.toSorted((a, b) => areaOf(boundsOfRing(b[0])) - areaOf(boundsOfRing(a[0]))) : [];
    const [x = 0, y = 0] = largest
      ? polylabel(largest, 0.3)
      : [(bounds[0] + bounds[2]) / 2, (bounds[1] + bounds[3]) / 2];
    return { ...feature.properties, layer, path, bounds, anchor: [x, y] };
  });
  return shapes.sort(
    (a, b) => LAYERS.indexOf(a.layer) - LAYERS.indexOf(b.layer) || areaOf(b.bounds) - areaOf(a.bounds),
  );
}

/** The building, without what strays far outside it. */
export function extentOf(shapes: readonly Shape[]): Bounds {
  const building = shapes.filter(({ layer }) => layer === "room" || layer === "wall");
  return boundsOf((building.length > 3 ? building : shapes).map(({ bounds }) => bounds));
}

/** The topmost that is at a point. What is too small or thin to hit is hit within `slack`. */
export function shapeAt(
  context: CanvasRenderingContext2D,
  shapes: readonly Shape[],
  [x, y]: Corner,
  slack: number,
): Shape | undefined {
  context.resetTransform();
  context.lineWidth = slack;
  return shapes.findLast(({ layer, path, bounds: [left, top, right, bottom] }) => {
    if (x < left - slack || x > right + slack || y < top - slack || y > bottom + slack) return false;
    if (layer === "equipment" && Math.max(right - left, bottom - top) < 2 * slack) return true;
    return (
      context.isPointInPath(path, x, y, "evenodd") ||
      (["run", "opening"].includes(layer) && context.isPointInStroke(path, x, y))
    );
  });
}
