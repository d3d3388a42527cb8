// The questions that users ask of a network: traces, isolations, outages and traversals.

export type { IsolationDoubt, IsolationDoubtCode } from "./Doubts.js";
export { Isolation, isolationOf } from "./Isolation.js";
export { doubtsOfIsolation } from "./isolationDoubts.js";
export { nodesMatching } from "./masks.js";
export { Outage, type Remedy } from "./Outage.js";
export { outageCauses } from "./outageCauses.js";
export { doubtsOfOutage } from "./outageDoubts.js";
export { type IsolationOptions, outageSettingOf, settingOfIds } from "./outageSetting.js";
export { type ServiceSupply, servedBy } from "./servedBy.js";
export { type ElementTrace, type FlowPath, flowPath, placesHolding, type TraceOptions, traceFrom } from "./traces.js";
export { type Relation, type TraversalStep, traverse } from "./traverse.js";
