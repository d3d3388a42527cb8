// From the bytes of a file to a checked model.

export { type Amendment, amendFile, type ReportUnwritten, type Unwritten } from "./amend/index.js";
export { checkModel } from "./checks/index.js";
export type { Shape, ShapeEntry, ShapeJob } from "./geometry/index.js";
export { Engine, Floors, shapeOf, writeShapeFile } from "./geometry/index.js";
export { type AttributeContent, IfcRecord, ModelRecords, openModel, READER_VERSION, readModel } from "./ifc/index.js";
export type { SheetRow, SheetValue, Worksheet } from "./sheets/index.js";
export {
  columnLetters,
  csvRows,
  DELIMITERS,
  decimalSignIn,
  decodeText,
  encodingOf,
  isWorkbook,
  numberIn,
  numberPartsOf,
  readCsvSheet,
  readWorkbook,
} from "./sheets/index.js";
export { bufferSource, chunksOf, fileSource, type Source, unpack, type ZipItem, zipItems } from "./step/index.js";
export { StepText, type XmlAttributes, XmlScanner } from "./xml/index.js";
