// Reads the trend exports of control systems.
export { type CsvOptions, type CsvSeries, readCsv } from "./readCsv.js";
