// Reads the trend exports of control systems.

export { decodeText } from "./csvRows.js";
export { type CsvOptions, type CsvSeries, readCsv } from "./readCsv.js";
