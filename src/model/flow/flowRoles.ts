import { searchText } from "../../base/index.js";
import { lineageOf, type SchemaVersion } from "../../standard/index.js";

export type FlowCarrier = "PIPE" | "DUCT" | "CABLE";

/** What an element does to the flow. */
export type Duty =
  | "segment"
  | "fitting"
  /** A valve, a filter, a meter or a breaker: the flow only passes it. */
  | "inline"
  /** A pump or a fan. */
  | "mover"
  /** It makes a service, and is a source wherever it stands. */
  | "plant"
  /** It makes a service from another: a heat pump, an air handler, a transformer. */
  | "converter"
  /** Unitary equipment that may be plant or a room's unit. */
  | "unit"
  /** It hands a service on: a tank, a heat exchanger, a board. */
  | "relay"
  | "consumer"
  /** An expansion vessel, which neither supplies nor uses anything. */
  | "vessel"
  /** Of building services, but no more is known. */
  | "unclassed"
  /** Anything else, unless its ports or its properties say more. */
  | "proxy"
  | "none";

export interface FlowRole {
  duty: Duty;
  /** What it does its duty in. Of any other carrier it is a consumer, as a pump is of power. */
  carrier?: FlowCarrier;
  /** A tray or a conduit holds cables, and supplies nothing. */
  isTray?: boolean;
  /** A neutral or an earth conductor is joined to a load, but cannot feed it. */
  feedsNothing?: boolean;
  /** A kind of medium that plant needs, and does not make. */
  uses?: string;
  /** The kind of medium that plant makes, for links that name none. */
  makes?: string;
  /** It is there to use what its pipes bring. */
  isCoil?: boolean;
  /** It sits in a duct, and has pipes of its own. */
  takesPipes?: boolean;
}

/** The first class that fits decides. Consumers that share an entry are taken to use the same service. */
const ROLES: [classes: string, FlowRole][] = [
  ["IfcPipeSegment", { duty: "segment", carrier: "PIPE" }],
  ["IfcDuctSegment", { duty: "segment", carrier: "DUCT" }],
  ["IfcCableSegment", { duty: "segment", carrier: "CABLE" }],
  ["IfcCableCarrierSegment", { duty: "segment", carrier: "CABLE", isTray: true }],
  ["IfcFlowSegment", { duty: "segment" }],
  ["IfcPipeFitting", { duty: "fitting", carrier: "PIPE" }],
  ["IfcDuctFitting", { duty: "fitting", carrier: "DUCT" }],
  ["IfcCableFitting IfcJunctionBox", { duty: "fitting", carrier: "CABLE" }],
  ["IfcCableCarrierFitting", { duty: "fitting", carrier: "CABLE", isTray: true }],
  ["IfcFlowFitting IfcDistributionChamberElement", { duty: "fitting" }],
  [
    "IfcElectricDistributionBoard IfcDistributionBoard IfcElectricDistributionPoint",
    { duty: "relay", carrier: "CABLE" },
  ],
  ["IfcValve IfcInterceptor", { duty: "inline", carrier: "PIPE" }],
  ["IfcDamper IfcDuctSilencer", { duty: "inline", carrier: "DUCT" }],
  ["IfcCoil", { duty: "inline", carrier: "DUCT", takesPipes: true, isCoil: true }],
  ["IfcAirTerminalBox IfcHumidifier", { duty: "inline", carrier: "DUCT", takesPipes: true }],
  ["IfcProtectiveDevice IfcSwitchingDevice IfcElectricTimeControl", { duty: "inline", carrier: "CABLE" }],
  ["IfcFlowController IfcFlowTreatmentDevice", { duty: "inline" }],
  ["IfcPump IfcCompressor", { duty: "mover", carrier: "PIPE" }],
  ["IfcFan", { duty: "mover", carrier: "DUCT" }],
  ["IfcFlowMovingDevice", { duty: "mover" }],
  ["IfcChiller", { duty: "plant", carrier: "PIPE", uses: "CONDENSERWATER", makes: "CHILLEDWATER" }],
  ["IfcBoiler", { duty: "plant", carrier: "PIPE", makes: "HEATING" }],
  ["IfcCoolingTower", { duty: "plant", carrier: "PIPE", makes: "CONDENSERWATER" }],
  ["IfcElectricGenerator", { duty: "plant", carrier: "CABLE" }],
  ["IfcTransformer", { duty: "converter", carrier: "CABLE" }],
  ["IfcSolarDevice IfcEngine IfcBurner IfcCondenser IfcEvaporator", { duty: "converter" }],
  ["IfcAirToAirHeatRecovery IfcEvaporativeCooler", { duty: "relay", carrier: "DUCT" }],
  ["IfcTank IfcHeatExchanger IfcTubeBundle", { duty: "relay", carrier: "PIPE" }],
  ["IfcElectricFlowStorageDevice", { duty: "relay", carrier: "CABLE" }],
  ["IfcFlowStorageDevice", { duty: "relay" }],
  ["IfcSpaceHeater", { duty: "consumer", carrier: "PIPE" }],
  ["IfcSanitaryTerminal IfcWasteTerminal", { duty: "consumer", carrier: "PIPE" }],
  ["IfcFireSuppressionTerminal", { duty: "consumer", carrier: "PIPE" }],
  ["IfcAirTerminal", { duty: "consumer", carrier: "DUCT" }],
  ["IfcOutlet IfcLightFixture IfcLamp IfcElectricMotor", { duty: "consumer", carrier: "CABLE" }],
  ["IfcAudioVisualAppliance IfcCommunicationsAppliance", { duty: "consumer", carrier: "CABLE" }],
  ["IfcDistributionControlElement", { duty: "consumer", carrier: "CABLE" }],
  ["IfcFlowTerminal IfcCooledBeam", { duty: "consumer" }],
  ["IfcEnergyConversionDevice", { duty: "unit" }],
  ["IfcDistributionElement IfcEquipmentElement IfcElectricalElement", { duty: "unclassed" }],
  ["IfcBuildingElementProxy", { duty: "proxy" }],
];

export const NO_FLOW_ROLE: FlowRole = { duty: "none" };

export function flowRoleOfClass(ifcClass: string, version: SchemaVersion): FlowRole {
  const lineage = lineageOf(ifcClass, version);
  return ROLES.find(([classes]) => classes.split(" ").some((name) => lineage.has(name)))?.[1] ?? NO_FLOW_ROLE;
}

/** Where IFC4 and IFC2X3 say what a cable's core is for. */
export const CONDUCTOR_FUNCTIONS = ["Function", "ElectricalConductorFunction"].map((name) => ({
  set: "Pset_CableSegmentTypeConductorSegment",
  name,
}));
const NEUTRAL_OR_EARTH: FlowRole = { duty: "segment", carrier: "CABLE", feedsNothing: true };

export const conductorRole = (role: FlowRole, conductorFunction: string): FlowRole =>
  /^(neutral|protective)/i.test(conductorFunction) ? NEUTRAL_OR_EARTH : role;

const VESSEL = /expansion|ausdehnung|expansie/;

/** IFC has no class for some plant, and exporters often give none. The words are without case and accents. */
const NAMED: [RegExp, FlowRole][] = [
  [
    /fan.?coil|\bfcu|radiator|heizkorper|[ck]onve[ck]tor|fussbodenheiz|underfloor|indoor unit|innengerat|радиатор|фанкоил/,
    { duty: "consumer" },
  ],
  [
    /heat.?pump|\b[ag]shp|wa?e?rmepumpe|warmtepomp|varmepump|pompe a chaleur|bomba de calor|pompa di calore|тепловои насос/,
    { duty: "converter", carrier: "PIPE" },
  ],
  [/boiler|kessel|chaudiere|chiller|kaltemaschine|котел/, { duty: "converter", carrier: "PIPE" }],
  [/air.?handl|rooftopunit|\bahu|\brlt|luftungsgerat|\bmvhr|luchtbehandel/, { duty: "converter", carrier: "DUCT" }],
  [VESSEL, { duty: "vessel", carrier: "PIPE" }],
  [/\btank|speicher|buffer|heat.?exchanger|warmetauscher/, { duty: "relay", carrier: "PIPE" }],
];

/** Whether a predefined type or a name can say more than the class does. */
export const isVagueRole = ({ duty }: FlowRole): boolean => ["unit", "relay", "unclassed", "proxy"].includes(duty);

export function flowRoleNamed(role: FlowRole, predefinedType: string | null, name: string | null): FlowRole {
  const words = searchText(`${predefinedType ?? ""} ${name ?? ""}`).replaceAll("_", " ");
  if (role.duty === "relay")
    return role.carrier !== "CABLE" && VESSEL.test(words) ? { duty: "vessel", carrier: "PIPE" } : role;
  return NAMED.find(([pattern]) => pattern.test(words))?.[1] ?? role;
}

export const isConduit = ({ duty }: FlowRole): boolean => duty === "segment" || duty === "fitting";

/** A pump, a fan, or what makes a service. */
export const isPlantRole = ({ duty }: FlowRole): boolean =>
  duty === "mover" || duty === "plant" || duty === "converter" || duty === "unit";

export const isConsumerRole = ({ duty, isCoil = false }: FlowRole): boolean => duty === "consumer" || isCoil;

/** What goes in comes out again. */
export const isPassage = (duty: Duty): boolean =>
  duty === "segment" || duty === "fitting" || duty === "inline" || duty === "mover";

export function dutyIn({ duty, carrier: own }: FlowRole, carrier: FlowCarrier | null): Duty {
  if (duty === "segment" || duty === "fitting" || !carrier || carrier === own) return duty;
  if (own) return "consumer";
  return carrier === "CABLE" && ["mover", "unit", "proxy", "unclassed"].includes(duty) ? "consumer" : duty;
}

const PORT_CARRIERS: Record<string, FlowCarrier> = {
  PIPE: "PIPE",
  DUCT: "DUCT",
  CABLE: "CABLE",
  CABLECARRIER: "CABLE",
};

export const carrierOfPort = (predefinedType: string | null | undefined): FlowCarrier | null =>
  predefinedType && Object.hasOwn(PORT_CARRIERS, predefinedType) ? (PORT_CARRIERS[predefinedType] ?? null) : null;

/** A pipe is sure, and so is a breaker. A pump may be joined by either, so equipment counts only where both agree. */
export function carrierBetween(a: FlowRole, b: FlowRole): FlowCarrier | null {
  if (isConduit(a) && a.carrier) return a.carrier;
  if (isConduit(b) && b.carrier) return b.carrier;
  if (a.carrier === "CABLE" || b.carrier === "CABLE") return "CABLE";
  return a.carrier === b.carrier ? (a.carrier ?? null) : null;
}
