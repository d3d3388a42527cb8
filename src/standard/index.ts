// What the IFC standard defines: classes, data types, set templates and units.
export { classInAnyVersion, classNamed, type IfcClass, isAttributeName, knownClassName, lineageOf } from "./classes.js";
export {
  type DataType,
  dataTypeNamed,
  defaultUnitOf,
  isValueType,
  measureOfDimension,
  QUANTITY_CLASSES,
  siUnitOf,
} from "./dataTypes.js";
export {
  occurrenceClassName,
  type PropertyKind,
  type PropertyTemplate,
  propertyTemplateOf,
  type SetTemplate,
  setApplies,
  setsFor,
  setTemplatesOf,
} from "./setTemplates.js";
export { SCHEMA_VERSIONS, type SchemaVersion, schemaVersionOf } from "./tables.js";
export {
  baseSymbolOf,
  composeSymbol,
  converter,
  describeDimension,
  dimensionOf,
  fromSi,
  parseUnit,
  tidy,
  toSi,
  tryParseUnit,
  type Unit,
  UnitError,
  unconvertible,
} from "./units/index.js";
