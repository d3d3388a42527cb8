// A network one service at a time: its sources, the way that it flows, and who loses it.

export { dutyInService, type NetworkFacts, type Service } from "./findServices.js";
export { areAlike, type Supply } from "./findSupplies.js";
export { mapServices, type ServiceMap } from "./mapServices.js";
