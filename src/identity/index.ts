// Which entity is which from one revision to the next, and how it changed.

export { applyRuling, type IdentityRuling } from "./applyRuling.js";
export { assignIds } from "./assignIds.js";
export { byModel, checkedName, type EntityId, idPartOf, modelNameFor, parseEntityId, projectOf } from "./ids.js";
export { allKept, type IdCounts, Ledger } from "./Ledger.js";
export { ledgerFromText, ledgerToText } from "./ledgerText.js";
export {
  changedFields,
  digestOfFields,
  digestOfProperty,
  type FieldChange,
  factMeaning,
  fieldsOf,
  type Meaning,
  materialMeaning,
} from "./meaning.js";
export { idsByRenames, type Renames, renamesOf } from "./renames.js";
export { type Arrival, arrivalsOf, markOf, tellingText } from "./traits.js";
