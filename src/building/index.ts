// A project's models as one building: the only source of a value, a place and a link.

export { acrossRevisions, type ByKey, revisionsAmong } from "./byKey.js";
export type { Weighed } from "./Caches.js";
export { isShown, NO_COLUMN } from "./Columns.js";
export {
  differencesBetween,
  indexesBetween,
  keysDiffering,
  keysJoinedOtherwise,
  modelsOfBoth,
  modelWithOtherFile,
  ordinalsDiffering,
  projectStateOf,
  type States,
  stateAtCommit,
  stateAtNumber,
} from "./differences.js";
export { editedKeysOf, editNamesIn, editNumbered, editNumbersIn, editsMadeOn, editsOn } from "./editLog.js";
export {
  cellsIn,
  classEntriesIn,
  classIndexOf,
  globalIdsIn,
  inIdOrder,
  keysByIdIn,
  keysIn,
  keysOfRevision,
  kindsIn,
  lastingIdsIn,
  lastingKeyOf,
  Ranks,
  ranksIn,
  shapeRolesIn,
  textsIn,
} from "./entityColumns.js";
export { entityNamed } from "./entityNamed.js";
export { type FlowLink, FlowLinks, isInferred, type OpenPort } from "./FlowLinks.js";
export { type FieldValue, type FieldValues, fieldValues, type ListField } from "./fieldValues.js";
export { findingCountsOf, findingsIn, findingsOf, linksOfFinding, messageOfFinding } from "./findings.js";
export { flowRolesIn, portCarriersIn } from "./flowRolesIn.js";
export { type FoundLinks, mapFoundLinks, NO_FOUND_LINKS, pairsAmong } from "./foundLinks.js";
export { type ElementRooms, type FoundRooms, roomsCellOf } from "./foundRooms.js";
export {
  bodiesIn,
  coordinatesIn,
  geometryBlob,
  geometryStateOf,
  needsMeshing,
  shapeColumn,
  shapeFact,
} from "./geometry.js";
export { type HeldValue, meanTheSame, shownValueOf, valueInVersion, valueOfCorrection } from "./heldValues.js";
export { IdOrder, sortedByIds } from "./IdOrder.js";
export { mapInBatches } from "./inBatches.js";
export { alignModels, bearsOnInference, findLinks, findRooms } from "./inference/index.js";
export { incoming, incomingIn, type LinkColumn, outgoing, outgoingIn } from "./linkColumns.js";
export type { MatchBasis } from "./matchPlaces.js";
export { Permissions, pastIsReadOnly } from "./Permissions.js";
export { Places } from "./Places.js";
export { ProjectView, viewFrom, viewOf, viewOfProject } from "./ProjectView.js";
export { type EditedCopy, type ShownEntity, setsDiffering, shownEntities } from "./precedence/index.js";
export type { NamedCells, PropertyColumn, PropertyRef } from "./propertyColumn.js";
export {
  dimensionsAmong,
  propertiesNamed,
  propertyCellsIn,
  propertyColumn,
  setLayoutsIn,
  usualTypeOf,
} from "./propertyColumn.js";
export { historyNotKept, Reader, readerOfFiles, readerOn, type Store, storeOn } from "./Reader.js";
export {
  areEqualCells,
  bodyPackName,
  CellMaker,
  type CellRowOfEntity,
  type ClassEntry,
  type ColumnName,
  type ColumnTable,
  cellsDiffering,
  changesToText,
  checkpointOf,
  type EntityCells,
  emptyCellOf,
  type FileBlobs,
  fieldsOfNode,
  type GeometryBlobs,
  geometryBlobName,
  isInstalled,
  Layer,
  LayerBuilder,
  type LayerStore,
  nameInProject,
  type ProjectCells,
  type PropertyCell,
  propertyColumnName,
  type SetLayout,
  type StoredLocation,
  tableToText,
  withChanges,
  withLayer,
} from "./record/index.js";
export { relationshipsOf } from "./relationships.js";
export type { RequirementResults, SpecificationFailure, SpecificationResult } from "./requirementResults.js";
export { idsFileOf, requirementsOf, verdictsTextOf } from "./requirementResults.js";
export {
  CHECKER_VERSION,
  hasCheckedRequirements,
  hasSettledAnswers,
  hasSettledModels,
  isGraphBehind,
  isSettled,
  needsSettling,
  SETTLER_VERSION,
} from "./settling.js";
export type { SharedElements } from "./sharedElements.js";
