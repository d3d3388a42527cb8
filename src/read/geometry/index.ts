// From a file to bodies, boxes and outlines. web-ifc makes the triangles.

export { Engine } from "./Engine.js";
export { Floors } from "./Floors.js";
export { type Shape, type ShapeJob, shapeOf } from "./shapeOf.js";
export { type ShapeEntry, writeShapeFile } from "./writeShapeFile.js";
