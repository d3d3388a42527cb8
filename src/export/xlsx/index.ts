export { XLSX_TYPE, xlsxOf } from "./xlsxOf.js";
