// The plain data of one file.

export type { AssetField, AssetRecord } from "./assetRecord.js";
export {
  ASSET_FIELDS,
  ASSET_KINDS,
  fieldsFromCopies,
  foldLabel,
  isAssetField,
  LABEL_FIELDS,
  labelsOf,
} from "./assetRecord.js";
export {
  AssetReader,
  fieldsFollowing,
  isEmailAddress,
  periodIn,
  propertiesSaying,
  sourceFieldNamed,
  sourcesOf,
} from "./assets/index.js";
export {
  type ComparedValue,
  comparedValueOf,
  searchTextOf,
  storable,
  storedDimensionOf,
  storedSiOf,
  storedValueOf,
} from "./comparedValues.js";
export { isDay, isPlaceholder, orderShownBy, periodOf, possibleDays, yearsIn } from "./datesAndPeriods.js";
export { displayText } from "./displayText.js";
export type { Correction, Edit, EditState, EditTarget, Signature, TextAttribute } from "./edit.js";
export { EDITABLE_TEXTS, isEnded, pathOfTarget } from "./edit.js";
export {
  allAttributes,
  attributeOf,
  type Classification,
  type DocumentReference,
  type EntityFacts,
  type EntityKind,
  type FactBasis,
  type FlowDirection,
  fieldOfAttribute,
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
  type RelatedAs,
  SINGLE_LINKS,
  type SingleLink,
} from "./entity.js";
export type { Finding, FindingCode, FindingCount } from "./Findings.js";
export { EXAMPLES_PER_CODE, Findings, isGeometryFinding } from "./Findings.js";
export type { FileModel } from "./fileModel.js";
export type { Duty, FlowCarrier, FlowRole, MediumMeaning } from "./flow/index.js";
export {
  areAtOdds,
  CONDUCTOR_FUNCTIONS,
  carrierBetween,
  carrierOfPort,
  conductorRole,
  dutyIn,
  flowRoleNamed,
  flowRoleOfClass,
  isConduit,
  isConsumerRole,
  isNormallyOff,
  isPassage,
  isPlantRole,
  isSignalKind,
  isVagueRole,
  meaningOfMedium,
  NO_FLOW_ROLE,
  orientPorts,
} from "./flow/index.js";
export { kindsOfLineage } from "./kinds.js";
export { membersByPath } from "./members.js";
export {
  type Contact,
  type FileEntity,
  type FileFlowLink,
  type FileOpenPort,
  type FileRelationship,
  type Handover,
  type LinkDirection,
  type Side,
  type StatedSet,
  sidesOf,
} from "./model.js";
export { type NameMatch, nameTest, patternTest } from "./patterns.js";
export { byPrecedence, findProperty, findPropertyOrMember, prevailingProperty, type Standing } from "./precedence.js";
export type { FileReadings, FileSeries, Origin, Property, PropertyFact, PropertySet, Scalar } from "./property.js";
export { byPropertyName, pathOfProperty, singleNumber, siValueOf } from "./property.js";
export { convertedRange, type NumberRange, numberOfFact, rangeOfFact } from "./ranges.js";
export type { Readings, SeriesName } from "./readings.js";
export {
  between,
  concatenated,
  indexAt,
  merged,
  mergedInOrder,
  NO_READINGS,
  readingsOf,
  seriesTextOf,
  sliceOf,
  sortedReadings,
} from "./readings.js";
export type { FailureRow, ModelVerdicts, RequirementOutline, SpecificationOutline } from "./requirements.js";
export { emptinessOf } from "./requirements.js";
export {
  type Axes,
  areaOfOutline,
  areaOfRing,
  areInContact,
  axesBetween,
  BODY_GROUPS,
  type Body,
  type BodyGroup,
  type Box,
  bodyGroupOf,
  boxAround,
  boxAt,
  boxesMeet,
  boxIn,
  boxOfOutlines,
  boxOfPoints,
  bytesOf,
  centreOf,
  commonBox,
  cornersOf,
  endsInBox,
  endsOn,
  gapBetween,
  grownBox,
  isEquipmentRole,
  type MapConversion,
  type Matrix,
  type Mesh,
  type Outline,
  type Piece,
  type PlacedBody,
  type Point,
  type Polygon,
  packBodies,
  pointAt,
  pointIn,
  type Ring,
  roundedTo,
  SAME_AXES,
  type ShapeFacts,
  type ShapeRole,
  Solid,
  type Surface,
  shapeRoleOf,
  surfacesOf,
  type Triangle,
  trianglesOf,
  unpackBodies,
  worldPointsOf,
} from "./shapes/index.js";
export type { Bounds, ValueTest } from "./valueTest.js";
export { isWithinBounds, passesAny, propertyTester, textIn, valueTester, withinFloats } from "./valueTest.js";
