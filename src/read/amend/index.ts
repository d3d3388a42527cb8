// Writes edits into an IFC file, and leaves all its other records as they are.

export { amendFile } from "./amendFile.js";
export type { Amendment, ReportUnwritten, Unwritten } from "./amendment.js";
