// Tables and workbooks.

export { cobieSheets } from "./cobie/index.js";
export { csvOf } from "./csv.js";
export { entityTable } from "./entityTable.js";
export { glbOf } from "./gltf/index.js";
export { geoJsonOf, planOf, svgOf } from "./plan/index.js";
export { replaceFile } from "./replaceFile.js";
export { XLSX_TYPE, xlsxOf } from "./xlsx.js";
export { type ZipEntry, zipOf } from "./zip.js";
