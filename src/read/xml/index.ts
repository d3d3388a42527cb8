// XML: a guarded parser, and ifcXML as the STEP text that it stands for.

export { StepText } from "./StepText.js";
export { type XmlAttributes, XmlScanner } from "./XmlScanner.js";
