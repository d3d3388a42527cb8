// Added readings. A write appends one batch to a log, and batches are later filed into their series.

export { type AddedSeries, addedSeriesOf, numberedRunsIn } from "./addedSeries.js";
export { appendBatch, type LogState, ReadingBatch, type SeriesRun } from "./batches.js";
export { cutSeries } from "./cutSeries.js";
export { fileBatches, reshapeSeries, unfiledBatchesIn } from "./filing.js";
export { type LatestReading, LatestReadings } from "./LatestReadings.js";
export { ReadingLog } from "./ReadingLog.js";
export {
  type ChunkEntry,
  chunksById,
  holdersOfFileSeries,
  type SeriesHead,
  type StoredSeries,
  seriesKeyOf,
  seriesWithPrefix,
  storedSeries,
} from "./series.js";
export {
  isUntied,
  moveSeries,
  readTies,
  type SeriesMove,
  seriesOfUntied,
  type Tie,
  untiedPrefixOf,
  writeTies,
} from "./ties.js";
export { lockSeries, writeSeries } from "./writeSeries.js";
