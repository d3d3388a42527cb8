// Traces, isolations and traversals.

export { type ElementIsolation, type IsolationOptions, isolationOf } from "./isolation.js";
export { nodesMatching } from "./masks.js";
export { Network, networkOf } from "./Network.js";
export { type ElementTrace, type FlowPath, flowPath, placesHolding, type TraceOptions, traceFrom } from "./traces.js";
export { type Relation, type TraversalStep, traverse } from "./traverse.js";
export type { Direction } from "./walk.js";
