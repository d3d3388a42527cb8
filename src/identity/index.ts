// Which entity is which from one revision to the next, and how it changed.

export { byModel, checkedName, type EntityId, modelNameFor, parseEntityId, projectOf } from "./ids.js";
export { assignLastingIds, markOf, namesInFile, type Predecessor, type Renames } from "./lastingIds.js";
export {
  changedFields,
  digestOfFields,
  digestOfProperty,
  type FieldChange,
  fieldsOf,
  type Meaning,
  materialMeaning,
} from "./meaning.js";
