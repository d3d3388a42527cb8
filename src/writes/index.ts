// Every change to the store.

export { type BackupContents, backup, restore } from "./backup/index.js";
export { Committer, checkNote } from "./commits/index.js";
export type { EditedFile } from "./editedFile/index.js";
export type { EditInput, EditOptions } from "./edits/index.js";
export { erase } from "./erase.js";
export { Importer, type ImportSummary, summaryOf } from "./imports/index.js";
export { prune } from "./prune.js";
export type { PointInput, PointsReport, SeriesInput, TrendImport, TrendReport } from "./readings/index.js";
export { Recorder } from "./readings/index.js";
export { Settler } from "./settling/index.js";
export type { SheetChange, SheetOptions, SheetReport } from "./sheets/index.js";
export { tooLarge } from "./threads/index.js";
export { upgradeStore } from "./upgrade/index.js";
export { Writer } from "./Writer.js";
