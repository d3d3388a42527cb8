// A project's links as a network of services: their directions, their sources, and who has which.

export { consumersIn, dependantsByNode, dependantsIn, singleFailuresOf, unlinkedConsumersIn } from "./dependants.js";
export type { Direction, Trace, WalkRules } from "./graph/index.js";
export { IN, INFERRED, linksAt, OUT, otherEnd, pathTo, positionsAt, trace, walk } from "./graph/index.js";
export { answersTo, linksNotCarrying, mediaCarried, mediumTest, unknownMediaAmong } from "./media.js";
export { Network, type NetworkLink } from "./Network.js";
export { carrierOfLink, networkOf, type ViewedNetwork } from "./networkOf.js";
export { areAlike } from "./services/index.js";
export type { Breakdown, Targets } from "./supply/index.js";
export { countLosses, enclose, feedersOf, knockOnCauses, Members, Reach, SupplyState, Trait } from "./supply/index.js";
export type { LinkedNodes, ViewedSupply } from "./supplyOf.js";
export { linkedNodesIn, offKeysIn, stateBefore, stateWithOff, supplyOf } from "./supplyOf.js";
