// The shapes of one file. Lengths are metres in its own world axes, z up.

export { type Axes, axesBetween, boxIn, type MapConversion, pointIn, SAME_AXES } from "./axes.js";
export {
  type Body,
  type Matrix,
  type Mesh,
  type Piece,
  pointAt,
  type Surface,
  surfacesOf,
  type Triangle,
  trianglesOf,
  worldPointsOf,
} from "./body.js";
export { bytesOf, packBodies, unpackBodies } from "./bodyPack.js";
export { type Box, boxAround, boxAt, boxOfPoints, centreOf, gapBetween, type Point, roundedTo } from "./box.js";
export { areInContact, boxesMeet, commonBox, endsInBox, endsOn, grownBox, type PlacedBody } from "./contact.js";
export {
  areaOfOutline,
  areaOfRing,
  boxOfOutlines,
  cornersOf,
  type Outline,
  type Polygon,
  type Ring,
} from "./outline.js";
export { Solid } from "./Solid.js";
export {
  BODY_GROUPS,
  type BodyGroup,
  bodyGroupOf,
  isEquipmentRole,
  type ShapeFacts,
  type ShapeRole,
  shapeRoleOf,
} from "./shapeRoles.js";
