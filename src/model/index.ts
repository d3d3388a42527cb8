// The plain data of one file.

export { dayAfter, isPlaceholder, periodOf, possibleDays, yearsIn } from "./datesAndPeriods.js";
export { displayText } from "./displayText.js";
export {
  ASSET_FIELDS,
  type AssetField,
  type AssetRecord,
  allAttributes,
  type Classification,
  type DocumentReference,
  type EntityFacts,
  type EntityKind,
  type FlowDirection,
  fieldOfAttribute,
  isAssetField,
  isPlaceLevel,
  LIST_LINKS,
  type Links,
  type ListLink,
  type LocationKind,
  labelOf,
  type Material,
  type MaterialDefinition,
  type MaterialLibrary,
  materialsIn,
  PLACE_LEVELS,
  type PlaceLevel,
  SINGLE_LINKS,
  type SingleLink,
} from "./entity.js";
export { type Finding, type FindingCode, type FindingCount, Findings } from "./Findings.js";
export {
  type Contact,
  type FileEntity,
  type FileFlowLink,
  type FileModel,
  type FileOpenPort,
  type FileRelationship,
  type Handover,
  type LinkDirection,
  type Side,
  type StatedSet,
  sidesOf,
} from "./model.js";
export { type NameMatch, nameTest, patternTest } from "./patterns.js";
export { byPrecedence, findProperty, prevailingProperty } from "./precedence.js";
export {
  byPropertyName,
  type FileReadings,
  type FileSeries,
  type Origin,
  type Property,
  type PropertyFact,
  type PropertySet,
  singleNumber,
  siValueOf,
} from "./property.js";
export {
  between,
  concatenated,
  indexAt,
  merged,
  NO_READINGS,
  type Readings,
  readingsOf,
  sliceOf,
  sortedReadings,
} from "./readings.js";
export {
  type Bounds,
  isWithinBounds,
  type Scalar,
  textIn,
  type ValueTest,
  valueTester,
  withinFloats,
} from "./valueTest.js";
