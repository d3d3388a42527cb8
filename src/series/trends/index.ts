// Reads the trend exports of control systems.

export { COLUMN_ROLES, type ColumnRole } from "./columns.js";
export { type ColumnReport, readTrend, type Trend, type TrendOptions } from "./readTrend.js";
export { type Skip, Skips } from "./Skips.js";
export type { SeriesLabel, TrendSeries } from "./seriesOfTable.js";
export { trendUnit } from "./trendUnit.js";
