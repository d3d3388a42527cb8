// What the IFC standard defines: classes, data types, set templates and units.

export {
  allClasses,
  classInAnyVersion,
  classNamed,
  type IfcClass,
  inverseNamed,
  isAttributeName,
  isLinkName,
  knownClassName,
} from "./classes.js";
export {
  type DataType,
  dataTypeNamed,
  defaultUnitOf,
  isValueType,
  measureOfDimension,
  QUANTITY_CLASSES,
  siUnitOf,
} from "./dataTypes.js";
export { draftClassNamed, draftOf, isDraftSchema } from "./drafts.js";
export { countsAs, earlierFunctionOf, lineageOf, successorOf } from "./lineage.js";
export type { PropertyKind, PropertyTemplate, SetTemplate } from "./setTemplates.js";
export { occurrenceClassName, propertyTemplateOf, setApplies, setsFor, setTemplatesOf } from "./setTemplates.js";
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
  unitFor,
} from "./units/index.js";
