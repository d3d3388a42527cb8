import { lineageOf, type SchemaVersion } from "../../standard/index.js";
import type { Box, Point } from "./box.js";
import type { Outline } from "./outline.js";

/** What is done with an entity's shape. */
export type ShapeRole =
  | "storey"
  | "room"
  /** Cut on plans. */
  | "wall"
  /** A door or a window: cut on plans, and between two rooms. */
  | "doorway"
  | "stair"
  /** A pipe, a duct or a cable, which may pass through many rooms. */
  | "run"
  /** The other parts of building services. */
  | "services"
  /** Anything that its exporter had no class for: a heat pump, or a tree. */
  | "proxy"
  /** Furniture, and whatever else stands in a room and on its plan. */
  | "furnishing"
  /** A ceiling or a flooring: of a room, but it would hide the plan. */
  | "finish"
  | "other";

/** The first class that fits decides. */
const ROLES: [ShapeRole, string[]][] = [
  ["storey", ["IfcBuildingStorey"]],
  ["room", ["IfcSpace"]],
  ["doorway", ["IfcDoor", "IfcWindow"]],
  ["wall", ["IfcWall", "IfcColumn", "IfcCurtainWall", "IfcPlate", "IfcMember", "IfcBuildingElementPart", "IfcChimney"]],
  ["stair", ["IfcStair", "IfcStairFlight", "IfcRamp", "IfcRampFlight"]],
  ["run", ["IfcFlowSegment"]],
  ["services", ["IfcDistributionElement", "IfcEquipmentElement", "IfcElectricalElement"]],
  ["proxy", ["IfcBuildingElementProxy"]],
  ["furnishing", ["IfcFurnishingElement", "IfcTransportElement"]],
  ["finish", ["IfcCovering", "IfcShadingDevice"]],
];

export function shapeRoleOf(ifcClass: string, version: SchemaVersion): ShapeRole {
  const lineage = lineageOf(ifcClass, version);
  return ROLES.find(([, classes]) => classes.some((name) => lineage.has(name)))?.[0] ?? "other";
}

export const isEquipmentRole = (role: ShapeRole): boolean => bodyGroupOf(role) === "services" || role === "furnishing";

/** Bodies are stored in these groups, so that work on rooms need not load the walls. */
export const BODY_GROUPS = ["rooms", "services", "fabric"] as const;
export type BodyGroup = (typeof BODY_GROUPS)[number];

export const bodyGroupOf = (role: ShapeRole): BodyGroup =>
  role === "room" ? "rooms" : ["run", "services", "proxy"].includes(role) ? "services" : "fabric";

/** All that is known of one entity's shape, short of its triangles. */
export interface ShapeFacts {
  ordinal: number;
  /** Of its placement. */
  origin?: Point;
  box?: Box;
  /** Its shadow on the ground; of small equipment, only roughly. */
  footprint?: Outline;
  /** Of a room's shadow. */
  area?: number;
  /** A storey's floor, as a z. */
  floor?: number;
  /** By the ordinal of each storey on whose plan it is cut. */
  cuts?: [storey: number, outline: Outline][];
  /** Lines through the rooms that it passes or joins: x, y, z of each start and each end. */
  probes?: number[];
  /** Why its body could not be made. */
  fault?: string;
}
