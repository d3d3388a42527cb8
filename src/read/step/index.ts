// From bytes to records: archives, encodings and ISO 10303-21. It knows no IFC.

export { decodeString } from "./decodeString.js";
export type { Spelling } from "./NameTable.js";
export { ParameterParser, RecordSyntaxError, type ValueFault } from "./ParameterParser.js";
export { ABSENT, RecordTable } from "./RecordTable.js";
export { type Header, readStepFile } from "./readStepFile.js";
export { Scanner, type StatementSink } from "./Scanner.js";
export { sectionSignEnd } from "./sectionSign.js";
export { bufferSource, chunksOf, fileSource, type Source, watchedSource } from "./source.js";
export { NO_VALUE, stepList, stepNumber, stepReferences, stepString } from "./spelling.js";
export { unpack } from "./unpack.js";
export { Enumeration, Reference, Typed, type Value } from "./values.js";
export { type ZipItem, zipItems } from "./zipItems.js";
