// Unit expressions, and conversions between them.

export { unitFor } from "./differences.js";
export { composeSymbol, parseUnit, tryParseUnit } from "./parseUnit.js";
export {
  baseSymbolOf,
  converter,
  describeDimension,
  dimensionOf,
  fromSi,
  tidy,
  toSi,
  type Unit,
  UnitError,
  unconvertible,
} from "./unit.js";
