// Which entity is which from one revision to the next, and how it changed.

export { applyOverride, type IdentityOverride } from "./applyOverride.js";
export { assignIds } from "./assignIds.js";
export { byModel, checkedName, type EntityId, idPartOf, modelNameFor, parseEntityId, projectOf } from "./ids.js";
export { allKept, type IdCounts, Ledger } from "./Ledger.js";
export { ledgerFromText, ledgerToText } from "./ledgerText.js";
export type { FieldChange, Meaning } from "./meaning.js";
export { changedFields, digestOfFields, digestOfProperty, factMeaning, fieldsOf, materialMeaning } from "./meaning.js";
export { idsByRenames, type Renames, renamesOf } from "./renames.js";
export { arrivalsOf } from "./traits.js";
