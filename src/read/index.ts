// From the bytes of a file to a checked model.

export { type Amendment, amendFile, type ReportUnwritten, type Unwritten } from "./amend/index.js";
export { checkModel } from "./checks/index.js";
export {
  Engine,
  Floors,
  type Shape,
  type ShapeEntry,
  type ShapeJob,
  shapeOf,
  writeShapeFile,
} from "./geometry/index.js";
export { type AttributeContent, IfcRecord, ModelRecords, openModel, READER_VERSION, readModel } from "./ifc/index.js";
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
  type SheetRow,
  type SheetValue,
  type Worksheet,
} from "./sheets/index.js";
export { bufferSource, chunksOf, fileSource, type Source, unpack, type ZipItem, zipItems } from "./step/index.js";
export { StepText, type XmlAttributes, XmlScanner } from "./xml/index.js";
