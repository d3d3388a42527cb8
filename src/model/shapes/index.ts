// The shapes of one file. Lengths are metres in its own world axes, z up.

export { type Axes, axesBetween, boxIn, type MapConversion, pointIn, SAME_AXES } from "./axes.js";
export type { Body, Matrix, Mesh, Piece, Surface, Triangle } from "./body.js";
export { pointAt, surfacesOf, trianglesOf, worldPointsOf } from "./body.js";
export { bytesOf, packBodies, unpackBodies } from "./bodyPack.js";
export { type Box, boxAround, boxAt, boxOfPoints, centreOf, gapBetween, type Point, roundedTo } from "./box.js";
export { areInContact, boxesMeet, commonBox, endsInBox, endsOn, grownBox, type PlacedBody } from "./contact.js";
export type { Outline, Polygon, Ring } from "./outline.js";
export { areaOfOutline, areaOfRing, boxOfOutlines, cornersOf } from "./outline.js";
export { Solid } from "./Solid.js";
export type { BodyGroup, ShapeFacts, ShapeRole } from "./shapeRoles.js";
export { BODY_GROUPS, bodyGroupOf, isEquipmentRole, shapeRoleOf } from "./shapeRoles.js";
