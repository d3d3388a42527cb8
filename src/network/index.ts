// Traces, isolations and traversals.

export { linksAt } from "./FlowGraph.js";
export { type ElementIsolation, type IsolationOptions, isolationOf } from "./isolation.js";
export { type FlowLink, Network, networkOf } from "./Network.js";
export {
  containersOf,
  type ElementTrace,
  type FlowPath,
  flowPath,
  nodesMatching,
  type TraceOptions,
  traceFrom,
} from "./traces.js";
export { type Relation, type TraversalStep, traverse } from "./traverse.js";
export type { Direction } from "./walk.js";
