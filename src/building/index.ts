// A project's models as one building: the only source of a value, a place and a link.

export {
  acrossRevisions,
  type ByKey,
  incoming,
  incomingIn,
  inIdOrder,
  keysByIdIn,
  keysIn,
  keysOfRevision,
  type LinkColumn,
  lastingIdsIn,
  outgoing,
  outgoingIn,
  revisionsAmong,
} from "./columns.js";
export {
  definitionsNamed,
  editedDefinitions,
  nestedProperties,
} from "./definitions.js";
export {
  type Edit,
  editedValues,
  fieldTopic,
  isEnded,
  ProjectEdits,
  type Signature,
  setsDiffering,
  stateAt,
  type Topic,
  topicsOfProperty,
} from "./edits/index.js";
export { entityNamed } from "./entityNamed.js";
export { type FlowLink, FlowLinks, isInferred, type OpenPort, runHolding } from "./FlowLinks.js";
export { type FieldValue, type FieldValues, fieldValues, type ListField } from "./fieldValues.js";
export {
  fileFindingCountsOf,
  findingCountsOf,
  findingsIn,
  findingsOf,
  leadsOfFinding,
  messageOfFinding,
} from "./findings.js";
export { flowRolesIn, portCarriersIn } from "./flowRolesIn.js";
export { pairsAmong } from "./foundLinks.js";
export {
  type AxesOf,
  bodiesIn,
  coordinatesIn,
  geometryBlob,
  geometryStateOf,
  needsMeshing,
  shapeColumn,
  shapeFact,
  storedGeometryOf,
} from "./geometry.js";
export { type HeldValue, meanTheSame, shownValueOf, statedValueOf, valueOfCorrection } from "./heldValues.js";
export { alignModels, bearsOnInference, findLinks, findRooms } from "./inference/index.js";
export { graphShowsEdits, hasSettledAnswers, hasSettledModels, isSettled } from "./isSettled.js";
export type { MatchBasis } from "./matchPlaces.js";
export { editStampOf, isBorrowable, overridesIn, overridesOf, propertyOverridesOf } from "./overrides.js";
export { Places } from "./Places.js";
export { ProjectView, viewFrom, viewOf, viewOfProject } from "./ProjectView.js";
export { type PropertyColumn, type PropertyRef, propertyColumn } from "./propertyColumn.js";
export { Reader, type Store, storeOn } from "./Reader.js";
export { relationshipsOf } from "./relationships.js";
export {
  type RequirementResults,
  requirementsOf,
  type SpecificationFailure,
  type SpecificationResult,
} from "./requirementResults.js";
export { NOTHING_FOUND, settlementOf } from "./settlement.js";
export type { SharedElements } from "./sharedElements.js";
export { classEntriesIn, kindsIn, shapeRolesIn, shownTexts } from "./shownColumns.js";
export { Whereabouts } from "./Whereabouts.js";
