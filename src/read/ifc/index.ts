// From records to a model with every IFC rule resolved.

export { FileUnits } from "./FileUnits.js";
export { IfcFile } from "./IfcFile.js";
export { IfcRecord } from "./IfcRecord.js";
export { type AttributeContent, ModelRecords } from "./ModelRecords.js";
export { openModel, READER_VERSION, readModel } from "./readModel.js";
