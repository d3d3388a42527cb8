// Who has which service, and who loses it when something fails.

export { countDependants, countLosses } from "./countLosses.js";
export { enclose } from "./enclose.js";
export { feedersOf } from "./feedersOf.js";
export { knockOnCauses } from "./knockOnCauses.js";
export { Members } from "./Members.js";
export { SingleFailures, type Targets } from "./SingleFailures.js";
export { SupplyGraph, Trait } from "./SupplyGraph.js";
export { type Breakdown, Reach, SupplyState } from "./SupplyState.js";
