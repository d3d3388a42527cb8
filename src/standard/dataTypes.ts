import { once } from "../base/index.js";
import { readTable, type SchemaVersion } from "./tables.js";
import { dimensionOf, parseUnit, type Unit, unconvertible } from "./units/index.js";

export interface DataType {
  name: string;
  base: "number" | "text" | "boolean" | "other";
  /** The IfcUnitEnum or IfcDerivedUnitEnum value whose unit applies; null for counts, ratios and non-numbers. */
  unitType: string | null;
  positive: boolean;
  whole: boolean;
}

/** The SI unit of each kind of unit, by its IFC name less `UNIT`. A leading `~` marks a scale that does not convert. */
const SI_UNITS: Record<string, string> = {
  ABSORBEDDOSE: "Gy",
  ACCELERATION: "m/s2",
  AMOUNTOFSUBSTANCE: "mol",
  ANGULARVELOCITY: "rad/s",
  AREA: "m2",
  AREADENSITY: "kg/m2",
  CURVATURE: "rad/m",
  DOSEEQUIVALENT: "Sv",
  DYNAMICVISCOSITY: "Pa*s",
  ELECTRICCAPACITANCE: "F",
  ELECTRICCHARGE: "C",
  ELECTRICCONDUCTANCE: "S",
  ELECTRICCURRENT: "A",
  ELECTRICRESISTANCE: "ohm",
  ELECTRICVOLTAGE: "V",
  ENERGY: "J",
  FORCE: "N",
  FREQUENCY: "Hz",
  HEATFLUXDENSITY: "W/m2",
  HEATINGVALUE: "J/kg",
  ILLUMINANCE: "lx",
  INDUCTANCE: "H",
  INTEGERCOUNTRATE: "1/s",
  IONCONCENTRATION: "kg/m3",
  ISOTHERMALMOISTURECAPACITY: "m3/kg",
  KINEMATICVISCOSITY: "m2/s",
  LENGTH: "m",
  LINEARFORCE: "N/m",
  LINEARMOMENT: "N*m/m",
  LINEARSTIFFNESS: "N/m",
  LINEARVELOCITY: "m/s",
  LUMINOUSFLUX: "lm",
  LUMINOUSINTENSITY: "cd",
  LUMINOUSINTENSITYDISTRIBUTION: "cd/lm",
  MAGNETICFLUX: "Wb",
  MAGNETICFLUXDENSITY: "T",
  MASS: "kg",
  MASSDENSITY: "kg/m3",
  MASSFLOWRATE: "kg/s",
  MASSPERLENGTH: "kg/m",
  MODULUSOFELASTICITY: "Pa",
  MODULUSOFLINEARSUBGRADEREACTION: "N/m2",
  MODULUSOFROTATIONALSUBGRADEREACTION: "N/rad",
  MODULUSOFSUBGRADEREACTION: "N/m3",
  MOISTUREDIFFUSIVITY: "m3/s",
  MOLECULARWEIGHT: "kg/mol",
  MOMENTOFINERTIA: "m4",
  MONETARY: "~",
  PH: "~pH",
  PLANARFORCE: "Pa",
  PLANEANGLE: "rad",
  POWER: "W",
  PRESSURE: "Pa",
  RADIOACTIVITY: "Bq",
  ROTATIONALFREQUENCY: "Hz",
  ROTATIONALMASS: "kg*m2",
  ROTATIONALSTIFFNESS: "N*m/rad",
  SECTIONAREAINTEGRAL: "m5",
  SECTIONMODULUS: "m3",
  SHEARMODULUS: "Pa",
  SOLIDANGLE: "sr",
  SOUNDPOWER: "W",
  SOUNDPOWERLEVEL: "~dB",
  SOUNDPRESSURE: "Pa",
  SOUNDPRESSURELEVEL: "~dB",
  SPECIFICHEATCAPACITY: "J/(kg*K)",
  TEMPERATUREGRADIENT: "K/m",
  TEMPERATURERATEOFCHANGE: "K/s",
  THERMALADMITTANCE: "W/(m2*K)",
  THERMALCONDUCTANCE: "W/(m*K)",
  THERMALEXPANSIONCOEFFICIENT: "1/K",
  THERMALRESISTANCE: "m2*K/W",
  THERMALTRANSMITTANCE: "W/(m2*K)",
  THERMODYNAMICTEMPERATURE: "K",
  TIME: "s",
  TORQUE: "N*m",
  VAPORPERMEABILITY: "kg/(s*m*Pa)",
  VOLUME: "m3",
  VOLUMETRICFLOWRATE: "m3/s",
  WARPINGCONSTANT: "m6",
  WARPINGMOMENT: "N*m2",
};

/** Measures whose kind of unit has another name. */
const UNIT_NAMES: Record<string, string> = {
  THERMALCONDUCTIVITY: "THERMALCONDUCTANCE",
  SECTIONALAREAINTEGRAL: "SECTIONAREAINTEGRAL",
};

const BASES: Record<string, DataType["base"]> = {
  real: "number",
  integer: "number",
  number: "number",
  string: "text",
  boolean: "boolean",
  logical: "boolean",
};

export const siUnitOf = (unitType: string): string | undefined => SI_UNITS[unitType.replace(/UNIT$/, "")];

const dataTypes = once((table: string) => {
  const declared = new Map(readTable<string>(table));
  const baseOf = (name: string): string => (declared.has(name) ? baseOf(declared.get(name) as string) : name);
  const types = new Map<string, DataType>();
  for (const name of declared.keys()) {
    const measure = /^Ifc(?:Positive|NonNegative)?(\w+)Measure$/.exec(name)?.[1]?.toUpperCase() ?? "";
    const kind = UNIT_NAMES[measure] ?? measure;
    const unitType = SI_UNITS[kind] ? `${kind}UNIT` : null;
    const [positive, whole] = [name.startsWith("IfcPositive"), baseOf(name) === "integer"];
    const type = { name, base: BASES[baseOf(name)] ?? "other", unitType, positive, whole };
    types.set(name, type).set(name.toUpperCase(), type);
  }
  return types;
});

/** By its name in the standard, or in capitals. */
export const dataTypeNamed = (name: string): DataType | undefined => dataTypes("types").get(name);

const PLAIN_VALUE = /^Ifc(Label|Text|Identifier|Boolean|Logical|Real|Integer|TimeStamp)$/;
const VALUE_SINCE_IFC4 =
  /^Ifc(Date|DateTime|Time|Duration|PositiveInteger|(NonNegativeLength|AreaDensity|Sound\w+Level|TemperatureRateOfChange)Measure)$/;

/** Whether a property of that version can hold a single value of the type. */
export function isValueType(name: string, version: SchemaVersion): boolean {
  if (VALUE_SINCE_IFC4.test(name)) return version !== "IFC2X3";
  return PLAIN_VALUE.test(name) || (name.endsWith("Measure") && name !== "IfcCompoundPlaneAngleMeasure");
}

/** Of a kind of unit that a file assigns none for. */
export function defaultUnitOf(unitType: string): Unit {
  const si = siUnitOf(unitType) as string;
  return si.startsWith("~") ? unconvertible(si.slice(1)) : { ...parseUnit(si), symbol: parseUnit(si).siSymbol ?? "" };
}

/** Where several measures share a unit, as pressure and elasticity do, these are the ones meant. */
const USUAL_MEASURES =
  "Length Area Volume Mass Time Power Energy Pressure Force Frequency ThermodynamicTemperature PlaneAngle MassDensity"
    .split(" ")
    .map((name) => `Ifc${name}Measure`);

export const measureOfDimension = once((dimension: string): DataType | null => {
  const candidates = [...USUAL_MEASURES, ...dataTypes("types").keys()].flatMap((name) => dataTypeNamed(name) ?? []);
  return candidates.find(({ unitType }) => unitType && dimensionOf(defaultUnitOf(unitType)) === dimension) ?? null;
});

/** The measures that a quantity can have, each with its class. */
export const QUANTITY_CLASSES: Record<string, string> = {
  IfcLengthMeasure: "IfcQuantityLength",
  IfcAreaMeasure: "IfcQuantityArea",
  IfcVolumeMeasure: "IfcQuantityVolume",
  IfcCountMeasure: "IfcQuantityCount",
  IfcMassMeasure: "IfcQuantityWeight",
  IfcTimeMeasure: "IfcQuantityTime",
};
