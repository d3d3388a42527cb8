// The makers are made up.
import { kilowatts, label, type Product, type Sets, text } from "./IfcFile.js";

export function product(ifcClass: string, name: string, kind: string, sets?: Sets): Product {
  return { ifcClass, name, attributes: { PredefinedType: `.${kind}.` }, sets };
}

const madeBy = (maker: string, model: string, warrantyYears = 2): Sets => ({
  Pset_ManufacturerTypeInformation: { Manufacturer: label(maker), ModelLabel: label(model) },
  Pset_Warranty: { WarrantyPeriod: `IFCDURATION('P${warrantyYears}Y')` },
});

/** What is read from a nameplate and a delivery note. */
export const nameplate = (serialNumber: string, warrantyStart: string): Sets => ({
  Pset_ManufacturerOccurrence: { SerialNumber: `IFCIDENTIFIER(${text(serialNumber)})` },
  Pset_Warranty: { WarrantyStartDate: `IFCDATE('${warrantyStart}')` },
});

export const TOWER = product("IfcCoolingTower", "Aerocool 1200", "MECHANICALINDUCEDDRAFT", {
  ...madeBy("Kühlwerk Nord", "AC-1200", 5),
  Pset_CoolingTowerTypeCommon: {
    NominalCapacity: kilowatts(1200),
    NumberOfCells: "IFCINTEGER(2)",
    AmbientDesignWetBulbTemperature: "IFCTHERMODYNAMICTEMPERATUREMEASURE(24.)",
  },
});
export const FAN = product("IfcFan", "Axial 1800", "PROPELLORAXIAL", {
  ...madeBy("Kühlwerk Nord", "AX-1800"),
  Pset_FanTypeCommon: { NominalPowerRate: kilowatts(11) },
});
export const CHILLER = product("IfcChiller", "Frostline 900", "WATERCOOLED", {
  ...madeBy("Frostline", "FL-900 W"),
  Pset_ChillerTypeCommon: { NominalCapacity: kilowatts(900) },
});
export const GAS_CHILLER = product("IfcChiller", "Frostline 700 gas", "WATERCOOLED", {
  ...madeBy("Frostline", "FL-700 G"),
  Pset_ChillerTypeCommon: { NominalCapacity: kilowatts(700) },
});
export const COMPRESSOR = product("IfcCompressor", "Twin screw 450", "TWINSCREW", madeBy("Frostline", "TS-450"));
export const PUMP = product("IfcPump", "End suction 125", "ENDSUCTION", madeBy("Weir Lane Pumps", "ES 125-250"));
export const AIR_HANDLER = product("IfcUnitaryEquipment", "Airbox 60", "AIRHANDLER", madeBy("Brisa Air", "AB-60"));
export const COIL = product("IfcCoil", "Ceiling coil 6 kW", "WATERCOOLINGCOIL", madeBy("Brisa Air", "CC-6"));
export const DIFFUSER = product("IfcAirTerminal", "Swirl diffuser 600", "DIFFUSER", madeBy("Brisa Air", "SD-600"));
export const DAMPER = product("IfcDamper", "Volume damper", "CONTROLDAMPER", madeBy("Brisa Air", "VD-250"));
export const VALVE = product("IfcValve", "Ball valve", "ISOLATING", madeBy("Sluice Fittings", "BV-16"));
export const CHECK_VALVE = product("IfcValve", "Check valve", "CHECK", madeBy("Sluice Fittings", "NR-16"));
export const STRAINER = product("IfcFilter", "Y strainer", "STRAINER", madeBy("Sluice Fittings", "YS-65"));
export const WATER_METER = product("IfcFlowMeter", "Water meter 40", "WATERMETER", madeBy("Tally Meters", "W-40"));
export const GAS_METER = product("IfcFlowMeter", "Gas meter 65", "GASMETER", madeBy("Tally Meters", "G-65"));
export const SENSOR = product("IfcSensor", "Room sensor", "TEMPERATURESENSOR", madeBy("Tally Meters", "RT-1"));
export const CHAMBER = product("IfcDistributionChamberElement", "Precast 1500", "VALVECHAMBER", {
  Pset_DistributionChamberElementTypeValveChamber: {
    ChamberLengthOrRadius: "IFCPOSITIVELENGTHMEASURE(1.5)",
    ChamberWidth: "IFCPOSITIVELENGTHMEASURE(1.2)",
  },
});
export const MAIN_BOARD = product(
  "IfcElectricDistributionBoard",
  "Main board",
  "SWITCHBOARD",
  madeBy("Voltwerk", "MB-630"),
);
export const BOARD = product(
  "IfcElectricDistributionBoard",
  "Floor board",
  "DISTRIBUTIONBOARD",
  madeBy("Voltwerk", "FB-24"),
);
export const BREAKER = product("IfcProtectiveDevice", "Breaker 63 A", "CIRCUITBREAKER", madeBy("Voltwerk", "CB-63"));
export const LIGHT = product("IfcLightFixture", "LED panel 1200", "DIRECTIONSOURCE", {
  ...madeBy("Voltwerk", "LP-1200"),
  Pset_LightFixtureTypeCommon: { TotalWattage: kilowatts(0.036) },
});
export const DOOR: Product = {
  ifcClass: "IfcDoor",
  name: "Flush door 1000",
  attributes: { PredefinedType: ".DOOR.", OperationType: ".SINGLE_SWING_LEFT." },
  sets: madeBy("Oakgate Joinery", "FD-1000"),
};
export const WINDOW: Product = {
  ifcClass: "IfcWindow",
  name: "Window 1800",
  attributes: { PredefinedType: ".WINDOW.", PartitioningType: ".SINGLE_PANEL." },
  sets: madeBy("Oakgate Joinery", "W-1800"),
};
