// From a file to bodies, boxes and outlines. web-ifc makes the triangles.

export { Engine } from "./Engine.js";
export { Floors } from "./Floors.js";
export { type Shape, shapeOf } from "./shapeOf.js";
export { type ShapeEntry, type ShapeJob, writeShapeFile } from "./writeShapeFile.js";
