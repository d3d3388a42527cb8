// The COBie 2.4 workbook.

export { cobieSheets } from "./cobieSheets.js";
