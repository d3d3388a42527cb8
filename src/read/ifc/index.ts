// From records to a model with every IFC rule resolved.

export { READER_VERSION, readModel } from "./readModel.js";
