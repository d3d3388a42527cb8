// Tables and workbooks.

export { BASELINE_HEADING, cellText, isAsExported } from "./baseline.js";
export { cellReader } from "./cellOf.js";
export type { Row, SheetName } from "./cobie/index.js";
export {
  attributeRows,
  cobieSheets,
  columnsOf,
  documentRows,
  gatherWorkbook,
  pathOfCell,
  requiredColumnsOf,
  Workbook,
} from "./cobie/index.js";
export { csvOf } from "./csv.js";
export { entityTable } from "./entityTable.js";
export { glbOf } from "./gltf/index.js";
export { geoJsonOf, planOf, svgOf } from "./plan/index.js";
export { POINT_HEADINGS, pointsTable } from "./pointsTable.js";
export { registerSheets } from "./registerSheets.js";
export { replaceFile } from "./replaceFile.js";
export { requirementSheets } from "./requirementSheets.js";
export type { Cell, Table } from "./table.js";
export { XLSX_TYPE, xlsxOf } from "./xlsx/index.js";
export { type ZipEntry, zipOf } from "./zip.js";
