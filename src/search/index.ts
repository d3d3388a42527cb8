// Filters, sorting, paging and sums.

export { type Change, type ChangeArgs, changesOf, statedFieldChanges } from "./changes.js";
export { type EditPath, editablePart, editPathOf, onePath, targetOn } from "./editPath.js";
export { entityList, type ListArgs } from "./entityList.js";
export { cursorOfEvent, type EventArgs, eventList, eventNumberAt } from "./events.js";
export type { EntityFilter, Selection, ValuePath } from "./filter/index.js";
export { everyTermOf, isEverything, parseValuePaths } from "./filter/index.js";
export type { CommitArgs, ElementChange, FeedArgs, ProjectChangeArgs } from "./history/index.js";
export {
  changesOfCommit,
  changesOfProject,
  commitList,
  commitWithId,
  elementChanges,
  listedCommit,
  publicIdOf,
  shownFieldChanges,
  statesAround,
  summaryOfCommit,
  textOfChanged,
} from "./history/index.js";
export { match } from "./match.js";
export { Connection, Cursors, changingList, fixedList, isNumber, type PageArgs, rankedList } from "./paging.js";
export { pathReader } from "./pathValues.js";
export { propertyUsage } from "./propertyUsage.js";
export { scopeOfView } from "./scope.js";
export { type Listing, select, selectAmong, selectionOf } from "./select.js";
export type { ControlPoint, SubjectChoice } from "./subjects/index.js";
export { pointsOf, Subjects, subjectStampOf, subjectsIn, suggestionsFor, tiesOf } from "./subjects/index.js";
export { type SummaryArgs, type SummaryRow, summarize } from "./summary.js";
export { noticeUnknownProject, noticeUnknownProperty } from "./unknownNames.js";
