// From records to a model with every IFC rule resolved.
export { FileUnits } from "./FileUnits.js";
export { IfcFile } from "./IfcFile.js";
export { IfcRecord } from "./IfcRecord.js";
export { READER_VERSION, readModel } from "./readModel.js";
