// Every change to the store.

export { addRequirements } from "./addRequirements.js";
export { backup, type Manifest, restore } from "./backup/index.js";
export type { EditedFile } from "./editedFile/index.js";
export { type EditInput, type EditOptions, Editor } from "./edits/index.js";
export { Importer, type ImportSummary, idCountsOf, numberModel, summaryOf } from "./imports/index.js";
export {
  type PointInput,
  type PointsReport,
  Recorder,
  type SeriesInput,
  type TrendImport,
  type TrendReport,
} from "./readings/index.js";
export { Settler } from "./settling/index.js";
export type { SheetChange, SheetOptions, SheetReport } from "./sheets/index.js";
export { tooLarge } from "./threads/index.js";
export { Writer } from "./Writer.js";
