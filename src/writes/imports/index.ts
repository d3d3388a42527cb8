// Turns files into revisions, on a thread of its own.

export { FileTableWriter } from "./FileTableWriter.js";
export { Importer } from "./Importer.js";
export { type ImportSummary, summaryOf } from "./importSummary.js";
export type { RunningJob } from "./JobQueue.js";
export { withNewIds } from "./numberModel.js";
export type { Written } from "./writeFile.js";
