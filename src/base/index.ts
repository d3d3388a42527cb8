// What every other folder uses: lists, errors, text, keys and settings. It runs in a browser too.

export { Allowance } from "./Allowance.js";
export { Budget, BudgetError } from "./Budget.js";
export { DatabaseError, withFullDiskNamed } from "./DatabaseError.js";
export { didYouMean } from "./didYouMean.js";
export { canonicalText, combineDigests, digestOfText, extendDigest } from "./digest.js";
export { DEFAULT_FILE_LIMITS, FileError, type FileLimits } from "./FileError.js";
export { hashOfText } from "./hashOfText.js";
export { InputError, mistakeIn, quoted } from "./InputError.js";
export type { Json } from "./json.js";
export type { EntityKey, RevisionKey } from "./keys.js";
export { ascendingKeys, entityKeyOf, keyBeside, keyRangeOf, ordinalOf, revisionKeyOf } from "./keys.js";
export {
  append,
  batchesOf,
  firstIndexWhere,
  groupBy,
  indexInSorted,
  isPresent,
  sumOf,
  totalCountOf,
  unique,
} from "./lists.js";
export { meanOf, medianOf, SUM_SCALE } from "./mean.js";
export { once } from "./once.js";
export { forEachPaced, sortedPaced } from "./pacedLists.js";
export { allReady, type PromiseOrValue, whenReady } from "./promiseOrValue.js";
export { CellError, type CellPlace, describePlace, SheetError } from "./SheetError.js";
export type { Environment, JwtSettings, Limits, Settings } from "./settings.js";
export { NUMBER_SETTINGS, readSettings } from "./settings.js";
export { compareNaturally, compareText, foldCase, searchText } from "./text.js";
export { type Progress, whenIdle } from "./turns.js";
