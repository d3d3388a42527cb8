// Spreadsheets that come back with edits.

export { editFromSheet, type SheetChange, type SheetOptions, type SheetReport } from "./editFromSheet.js";
export { worksheetsOf } from "./worksheetsOf.js";
