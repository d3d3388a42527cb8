// Traces, isolations and traversals.

export { doubtsAbout, type IsolationDoubt } from "./doubts.js";
export type { Direction } from "./graph/index.js";
export { Isolation, type IsolationOptions } from "./Isolation.js";
export { isolationOf } from "./isolationOf.js";
export { nodesMatching } from "./masks.js";
export { mediaCarried } from "./media.js";
export { Network, type NetworkLink } from "./Network.js";
export { carrierOfLink, networkOf } from "./networkOf.js";
export { type ElementTrace, type FlowPath, flowPath, placesHolding, type TraceOptions, traceFrom } from "./traces.js";
export { type Relation, type TraversalStep, traverse } from "./traverse.js";
