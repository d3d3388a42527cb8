// Filters, sorting, paging and sums.

export { type Change, type ChangeArgs, changesOf, fieldChangesOf } from "./changes.js";
export { type EditPath, editablePart, editPathOf, onePath, targetOn } from "./editPath.js";
export { entityList, type ListArgs } from "./entityList.js";
export { cursorOfEvent, type EventArgs, eventList, eventNumberAt } from "./events.js";
export { type ElementChange, elementChanges, type FeedArgs } from "./feed/index.js";
export {
  type EntityFilter,
  everyTermOf,
  isEverything,
  parseValuePaths,
  type Selection,
  type ValuePath,
} from "./filter/index.js";
export { keysLabelled } from "./labels.js";
export { match } from "./match.js";
export { Connection, Cursors, changingList, fixedList, isNumber, type PageArgs, rankedList } from "./paging.js";
export { pathReader } from "./pathValues.js";
export { propertyUsage } from "./propertyUsage.js";
export { scopeOfView } from "./scope.js";
export { type Listing, select, selectAmong, selectionOf } from "./select.js";
export {
  type ControlPoint,
  pointsOf,
  type SubjectChoice,
  Subjects,
  subjectStampOf,
  subjectsIn,
  suggestionsFor,
  tiesOf,
} from "./subjects/index.js";
export { type SummaryArgs, type SummaryRow, summarize } from "./summary.js";
export { noticeUnknownProject, noticeUnknownProperty } from "./unknownNames.js";
