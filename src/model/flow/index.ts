// What elements do in a network, and what networks carry.

export type { Duty, FlowCarrier, FlowRole } from "./flowRoles.js";
export {
  CONDUCTOR_FUNCTIONS,
  carrierBetween,
  carrierOfPort,
  conductorRole,
  dutyIn,
  flowRoleNamed,
  flowRoleOfClass,
  isConduit,
  isConsumerRole,
  isPassage,
  isPlantRole,
  isVagueRole,
  NO_FLOW_ROLE,
} from "./flowRoles.js";
export { areAtOdds, isSignalKind, type MediumMeaning, meaningOfMedium } from "./media.js";
export { isNormallyOff } from "./normalPosition.js";
export { orientPorts } from "./orientPorts.js";
