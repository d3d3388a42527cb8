// A network one service at a time: its sources, the way that it flows, and who loses it.

export { dutyInService, type NetworkFacts, type Service } from "./findServices.js";
export type { Supply } from "./findSupplies.js";
export { type Loss, loseService, type Outage, rootsAmong, servicesAt } from "./loseService.js";
export { mapServices, type ServiceMap } from "./mapServices.js";
