// From the bytes of a CSV file or a workbook to cells.

export { csvRows, DELIMITERS, decodeText, encodingOf } from "./csvRows.js";
export { readCsvSheet } from "./readCsvSheet.js";
export { isWorkbook, readWorkbook } from "./readWorkbook.js";
export { columnLetters, type SheetRow, type SheetValue, type Worksheet } from "./sheet.js";
export { decimalSignIn, numberIn, numberPartsOf } from "./writtenNumbers.js";
