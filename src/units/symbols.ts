export const BASE_SYMBOLS = ["kg", "m", "s", "A", "K", "mol", "cd", "rad", "sr"] as const;

export const PREFIXES: Record<string, number> = {
  E: 1e18, P: 1e15, T: 1e12, G: 1e9, M: 1e6, k: 1e3, h: 1e2, da: 10, d: 0.1, c: 0.01, m: 1e-3,
  µ: 1e-6, μ: 1e-6, u: 1e-6, n: 1e-9, p: 1e-12, f: 1e-15, a: 1e-18,
};

/** A factor, what it multiplies, and for temperatures the offset in kelvin. */
type Definition = [factor: number, expression: string, offset?: number];

/** Symbols that take a prefix. */
export const METRIC: Record<string, Definition> = {
  g: [1e-3, "kg"], Hz: [1, "1/s"], N: [1, "kg*m/s2"], Pa: [1, "N/m2"], J: [1, "N*m"], W: [1, "J/s"], C: [1, "A*s"],
  V: [1, "W/A"], F: [1, "C/V"], Ω: [1, "V/A"], ohm: [1, "V/A"], S: [1, "A/V"], Wb: [1, "V*s"], T: [1, "Wb/m2"],
  H: [1, "Wb/A"], lm: [1, "cd*sr"], lx: [1, "lm/m2"], Bq: [1, "1/s"], Gy: [1, "J/kg"], Sv: [1, "J/kg"],
  L: [1e-3, "m3"], l: [1e-3, "m3"], bar: [1e5, "Pa"], Wh: [3600, "J"], VA: [1, "W"], var: [1, "W"], cal: [4.1868, "J"],
};

const FAHRENHEIT: Definition = [5 / 9, "K", (459.67 * 5) / 9];

/** Other symbols and names, as lists of spellings in lower case. */
export const CUSTOMARY: [spellings: string, definition: Definition][] = [
  ["%|percent", [0.01, "1"]], ["ppm", [1e-6, "1"]],
  ["metre|meter", [1, "m"]], ["millimetre|millimeter", [1e-3, "m"]], ["in|inch|inches|\"", [0.0254, "m"]],
  ["ft|foot|feet|'", [0.3048, "m"]], ["yd|yard", [0.9144, "m"]], ["mi|mile", [1609.344, "m"]],
  ["sqm", [1, "m2"]], ["sf|sqft|sq ft|square foot|square feet", [1, "ft2"]], ["square inch|sq in", [1, "in2"]],
  ["ha|hectare", [1e4, "m2"]], ["acre", [43560, "ft2"]],
  ["litre|liter", [1, "L"]], ["cf|cu ft|cubic foot|cubic feet", [1, "ft3"]], ["cubic inch", [1, "in3"]],
  ["gal|gallon|us gal", [231, "in3"]], ["imp gal", [4.54609, "L"]],
  ["lb|lbs|pound", [0.45359237, "kg"]], ["oz|ounce", [1 / 16, "lb"]], ["t|tonne", [1000, "kg"]],
  ["sec|second", [1, "s"]], ["min|minute", [60, "s"]], ["h|hr|hour", [3600, "s"]], ["d|day", [86400, "s"]],
  ["week", [7, "d"]], ["month", [365 / 12, "d"]], ["yr|year", [365, "d"]],
  ["°|deg|degree", [Math.PI / 180, "rad"]], ["rpm|u/min", [1, "1/min"]], ["rev|r", [1, "1"]], ["ach", [1, "1/h"]],
  ["°c|degc|deg c|celsius|degrees celsius", [1, "K", 273.15]], ["°f|degf|deg f|fahrenheit|degrees fahrenheit", FAHRENHEIT],
  ["kelvin", [1, "K"]], ["°r|degr|rankine", [5 / 9, "K"]],
  ["lbf|pound-force", [4.4482216152605, "N"]], ["kip", [1000, "lbf"]],
  ["psi|pound-force per square inch", [1, "lbf/in2"]], ["psf", [1, "lbf/ft2"]], ["ksi", [1000, "psi"]],
  ["atm", [101325, "Pa"]], ["mmhg", [133.322387415, "Pa"]], ["inhg", [25.4, "mmHg"]],
  ["inwc|inwg|inh2o|in wc|in wg", [249.08891, "Pa"]], ["fth2o", [12, "inH2O"]], ["mh2o", [9806.65, "Pa"]], ["mmh2o", [9.80665, "Pa"]],
  ["btu", [1055.05585262, "J"]], ["kbtu", [1000, "Btu"]], ["mmbtu", [1e6, "Btu"]], ["therm", [1e5, "Btu"]],
  ["btuh", [1, "Btu/h"]], ["mbh", [1000, "Btu/h"]], ["hp", [550, "ft*lbf/s"]],
  ["tr|rt|ton|tons|tonr|ton of refrigeration|tons of refrigeration", [12000, "Btu/h"]],
  ["cfm", [1, "ft3/min"]], ["cfh", [1, "ft3/h"]], ["gpm", [1, "gal/min"]], ["gph", [1, "gal/h"]],
  ["lps", [1, "L/s"]], ["lpm", [1, "L/min"]], ["cmh", [1, "m3/h"]], ["fpm", [1, "ft/min"]], ["mph", [1, "mi/h"]],
  ["watt", [1, "W"]], ["kw|kilowatt", [1, "kW"]], ["kwh", [1, "kWh"]], ["kva", [1, "kVA"]], ["kpa", [1, "kPa"]], ["hz", [1, "Hz"]],
  ["volt", [1, "V"]], ["amp|ampere", [1, "A"]], ["lux", [1, "lx"]], ["fc", [1, "lm/ft2"]],
];

/** How a dimension is written where it has a customary SI spelling; the first that fits is taken. */
export const SI_SPELLINGS = [
  "W", "Pa", "J", "N", "V", "Hz", "Ω", "F", "C", "S", "Wb", "T", "H", "lm", "lx", "W/m²", "J/kg", "W/(m²·K)",
  "W/(m·K)", "m²·K/W", "J/(kg·K)", "N/m", "N/m³", "Pa·s", "N·m²", "N·m/rad", "W/K",
];
