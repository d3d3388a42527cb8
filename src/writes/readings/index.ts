// The ways by which readings come in, and the points that they come from.

export { addLines } from "./addLines.js";
export { addReadings, type SeriesInput } from "./addReadings.js";
export { addTrend, type TrendImport, type TrendReport } from "./addTrend.js";
export { deleteReadings } from "./deleteReadings.js";
export { Recorder } from "./Recorder.js";
export { forgetPoints, type PointInput, tiePoints } from "./tiePoints.js";
export { type PointsReport, tiePointsFromSheet } from "./tiePointsFromSheet.js";
