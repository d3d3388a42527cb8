// A storey's plan, as GeoJSON and as SVG.

export { geoJsonOf } from "./geoJsonOf.js";
export { planOf } from "./planOf.js";
export { svgOf } from "./svgOf.js";
