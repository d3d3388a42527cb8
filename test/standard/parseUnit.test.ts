import { expect, it } from "vitest";
import { dataTypeNamed, siUnitOf } from "../../src/standard/dataTypes.js";
import { readTable } from "../../src/standard/tables.js";
import { parseUnit, tryParseUnit } from "../../src/standard/units/parseUnit.js";
import { converter, toSi } from "../../src/standard/units/unit.js";

it.each([
  ["kW", 1000, "W"],
  ["MW", 1e6, "W"],
  ["mW", 1e-3, "W"],
  ["KW", 1000, "W"],
  ["L/s", 1e-3, "m³/s"],
  ["l/min", 1 / 60_000, "m³/s"],
  ["m3/h", 1 / 3600, "m³/s"],
  ["m³/h", 1 / 3600, "m³/s"],
  ["m^3/h", 1 / 3600, "m³/s"],
  ["cfm", 4.719474432e-4, "m³/s"],
  ["GPM", 6.30901964e-5, "m³/s"],
  ["degC", 274.15, "K"],
  ["°F", 255.927777778, "K"],
  ["bar", 1e5, "Pa"],
  ["psi", 6894.757293168, "Pa"],
  ["inH2O", 249.08891, "Pa"],
  ["in", 0.0254, "m"],
  ["ft", 0.3048, "m"],
  ["ft2", 0.09290304, "m²"],
  ["Btu/h", 0.29307107017, "W"],
  ["BTU/hr", 0.29307107017, "W"],
  ["tons of refrigeration", 3516.8528421, "W"],
  ["TR", 3516.8528421, "W"],
  ["rpm", 1 / 60, "Hz"],
  ["%", 0.01, ""],
  ["kWh", 3.6e6, "J"],
  ["W/m2K", 1, "W/(m²·K)"],
  ["W/(m²·°C)", 1, "W/(m²·K)"],
  ["min", 60, "s"],
  ["kg/h", 1 / 3600, "kg/s"],
])("1 %s is %d %s", (symbol, si, siSymbol) => {
  expect(toSi(1, parseUnit(symbol)) / si).toBeCloseTo(1, 9);
  expect(parseUnit(symbol).siSymbol).toBe(siSymbol);
});

it.each(["", "furlongs", "m/", "(m", "constructor", "km999"])("refuses %j with examples", (symbol) =>
  expect(() => parseUnit(symbol)).toThrow(/Unknown unit.*kW/),
);

it("converts across scales with no noise, and names both sides of a misfit", () => {
  expect([
    converter(parseUnit("degC"), parseUnit("degF"))(24),
    converter(parseUnit("°F"), parseUnit("°C"))(32),
  ]).toEqual([75.2, 0]);
  expect(() => converter(parseUnit("kW"), parseUnit("kg"))).toThrow("Cannot convert kW to kg");
});

it("knows the SI unit of every measure of the standard that has one", () => {
  const measures = readTable("types")
    .map(([name]) => dataTypeNamed(name))
    .filter(({ name }) => name.endsWith("Measure"));
  expect(measures.filter(({ unitType }) => !unitType).map(({ name }) => name.slice(3, -7))).toEqual([
    "CompoundPlaneAngle",
    "ContextDependent",
    "Count",
    "Descriptive",
    "NormalisedRatio",
    "Numeric",
    "PositiveRatio",
    "Ratio",
  ]);
  expect(
    measures
      .flatMap(({ unitType }) => (unitType ? siUnitOf(unitType) : []))
      .filter((si) => !si.startsWith("~") && tryParseUnit(si)?.factor !== 1),
  ).toEqual([]);
});
