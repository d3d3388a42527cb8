// From the bytes of a file to a checked model.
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
export { READER_VERSION, readModel } from "./ifc/index.js";
export { chunksOf, fileSource, type Source, type ZipItem, zipItems } from "./step/index.js";
