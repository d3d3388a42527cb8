// Readings over time, and what follows from them.

export { Calendar } from "./Calendar.js";
export type { CopInterval } from "./coefficientOfPerformance.js";
export { latestColumn, latestIn, latestSiOf, type SeriesRef } from "./latestOf.js";
export { type LineSeries, PRECISIONS, type Precision, readHead, readLines } from "./lineProtocol.js";
export { copOf } from "./plantPerformance.js";
export { parseSeriesId } from "./seriesIds.js";
export { seriesBehind, seriesNamed, seriesOf, subjectOf } from "./seriesOf.js";
export { type Span, TimeSeries } from "./TimeSeries.js";
export type { ColumnReport, ColumnRole, SeriesLabel, Skip, Trend, TrendOptions, TrendSeries } from "./trends/index.js";
export { COLUMN_ROLES, readTrend, Skips, trendUnit } from "./trends/index.js";
