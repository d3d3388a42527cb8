// The COBie 2.4 workbook.

export { cobieSheets } from "./cobieSheets.js";
export { columnsOf, type Row, type SheetName } from "./columns.js";
export { attributeRows, documentRows } from "./detailRows.js";
export { gatherWorkbook } from "./gatherWorkbook.js";
export { pathOfCell, requiredColumnsOf } from "./rules.js";
export { Workbook } from "./Workbook.js";
