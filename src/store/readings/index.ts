// Added readings. A write appends one batch to a log, and batches are later filed into their series.

export { type AddedSeries, addedSeriesOf, numberedRunsIn } from "./addedSeries.js";
export { appendBatch, type LogState, ReadingBatch, type SeriesRun } from "./batches.js";
export { cutSeries } from "./cutSeries.js";
export { fileBatches, reshapeSeries, unfiledBatchesIn } from "./filing.js";
export { type LatestReading, LatestReadings } from "./LatestReadings.js";
export { ReadingLog } from "./ReadingLog.js";
export type { ChunkEntry, SeriesHead, StoredSeries } from "./series.js";
export { chunksById, seriesKeyOf, seriesWithPrefix, storedSeries } from "./series.js";
export type { SeriesMove, Tie } from "./ties.js";
export { isUntied, moveSeries, readTies, seriesOfUntied, untiedPrefixOf, writeTies } from "./ties.js";
export { lockSeries, writeSeries } from "./writeSeries.js";
