// Filters, sorting, paging and sums.

export { type Change, type ChangeArgs, changesOf, fieldChangesOf } from "./changes.js";
export { entityList, type ListArgs } from "./entityList.js";
export {
  type EntityFilter,
  type Hop,
  isEverything,
  type Leaf,
  parseValuePaths,
  type ValuePath,
} from "./filter/index.js";
export { Connection, Cursors, fixedList, isNumber, type PageArgs, rankedList } from "./paging.js";
export { propertyUsage } from "./propertyUsage.js";
export { type Listing, match, scopeOf, select, selectAmong, selectionOf } from "./select.js";
export { type SummaryArgs, type SummaryRow, summarize } from "./summary.js";
