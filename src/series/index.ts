// Readings over time, and what follows from them.
export { Calendar, timeZoneNamed } from "./Calendar.js";
export { copOf } from "./plantPerformance.js";
export { seriesBehind, seriesNamed, seriesOf, subjectOf } from "./seriesOf.js";
export { type Span, TimeSeries } from "./TimeSeries.js";
export { type CsvOptions, type CsvSeries, readCsv } from "./trends/index.js";
