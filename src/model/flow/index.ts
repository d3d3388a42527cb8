// What elements do in a network, and what networks carry.

export type { Duty, FlowCarrier, FlowRole } from "./flowRoles.js";
export {
  carrierBetween,
  carrierOfPort,
  dutyIn,
  flowRoleNamed,
  flowRoleOfClass,
  isConduit,
  isPassage,
  isVagueRole,
  NO_FLOW_ROLE,
} from "./flowRoles.js";
export { areAtOdds, type MediumMeaning, meaningOfMedium } from "./media.js";
export { orientPorts } from "./orientPorts.js";
