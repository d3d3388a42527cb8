// Turns files into revisions, on a thread of its own.
export { Importer } from "./Importer.js";
export { type ImportSummary, idCountsOf, summaryOf } from "./importSummary.js";
export { numberModel } from "./numberModel.js";
