// What every other folder uses: lists, errors, text, keys and settings. It runs in a browser too.

export { Allowance } from "./Allowance.js";
export { Budget, BudgetError } from "./Budget.js";
export { DatabaseError, withFullDiskNamed } from "./DatabaseError.js";
export { didYouMean } from "./didYouMean.js";
export { canonicalText, combineDigests, digestOfText, extendDigest } from "./digest.js";
export { DEFAULT_FILE_LIMITS, FileError, type FileLimits } from "./FileError.js";
export { InputError, quoted } from "./InputError.js";
export type { Json } from "./json.js";
export {
  ascendingKeys,
  type ClassKey,
  classKeyOf,
  type DefinitionKey,
  definitionKeyOf,
  type EntityKey,
  entityKeyOf,
  keyBeside,
  keyRangeOf,
  type NodeKey,
  ordinalOf,
  type RevisionKey,
  revisionKeyOf,
  type SetKey,
  setKeyOf,
} from "./keys.js";
export {
  append,
  batchesOf,
  firstIndexWhere,
  groupBy,
  indexInSorted,
  isPresent,
  totalCountOf,
  unique,
} from "./lists.js";
export { meanOf, medianOf, SUM_SCALE } from "./mean.js";
export { once } from "./once.js";
export { forEachPaced, sortedPaced } from "./pacedLists.js";
export { CellError, type CellPlace, describePlace, SheetError } from "./SheetError.js";
export {
  type Environment,
  type JwtSettings,
  type Limits,
  NUMBER_SETTINGS,
  readSettings,
  type Settings,
} from "./settings.js";
export { allReady, type Soon, whenReady } from "./soon.js";
export { CASE_TWINS, compareNaturally, compareText, foldCase, searchText } from "./text.js";
export { whenIdle } from "./turns.js";
