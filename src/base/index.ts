// What every other folder uses: lists, errors, text, keys and settings. It runs in a browser too.

export { DatabaseError } from "./DatabaseError.js";
export { canonicalText, combineDigests, digestOfText } from "./digest.js";
export { DEFAULT_FILE_LIMITS, FileError, type FileLimits } from "./FileError.js";
export { InputError, quoted } from "./InputError.js";
export type { Json } from "./json.js";
export { keyOf, ordinalOf, revisionKeyOf } from "./keys.js";
export { append, batchesOf, firstIndexWhere, groupBy, isPresent, totalCountOf, unique } from "./lists.js";
export { once } from "./once.js";
export { type Limits, readSettings, type Settings } from "./settings.js";
export { allReady, type Soon, whenReady } from "./soon.js";
export { compareNaturally, compareText, searchText } from "./text.js";
