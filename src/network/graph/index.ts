// Walks over numbered nodes, which know nothing of buildings.

export { adjacency, type DominatorTree, dominatorTree } from "./dominators.js";
export {
  ANY_SPLIT,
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
