import { cornersOf, type Outline, type Ring } from "../../model/index.js";
import type { Plan } from "./planOf.js";

/** GeoJSON repeats a ring's first corner at its end. */
function closed(ring: Ring): [number, number][] {
  const corners = cornersOf(ring);
  return [...corners, ...corners.slice(0, 1)];
}

function geometryOf(outline: Outline) {
  const polygons = outline.map((polygon) => polygon.map(closed));
  return polygons.length === 1
    ? { type: "Polygon", coordinates: polygons[0] }
    : { type: "MultiPolygon", coordinates: polygons };
}

export const geoJsonOf = ({ title, features }: Plan): string =>
  JSON.stringify({
    type: "FeatureCollection",
    name: title,
    features: features.map(({ outline, shape: _, ...properties }) => ({
      type: "Feature",
      properties,
      geometry: geometryOf(outline),
    })),
  });
