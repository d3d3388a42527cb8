// Walks over numbered nodes, which know nothing of buildings.

export { enclose } from "./enclose.js";
export { Flood, type FloodRules } from "./Flood.js";
export {
  ANY_WAY,
  buildFlowGraph,
  DIRECTED,
  DIRECTION_INFERRED,
  type FlowGraph,
  IN,
  INFERRED,
  linksAt,
  OUT,
  otherEnd,
  positionsAt,
  SPLIT,
  SPLIT_BY_INFERENCE,
  UNSTATED,
} from "./FlowGraph.js";
export { type Trace, trace } from "./trace.js";
export { type Direction, pathTo, type WalkRules, walk } from "./walk.js";
