// A project's edits: the log of them, and how the graph shows them.
export { readEditBatches } from "./batches.js";
export { graphStampOf } from "./editedNodes.js";
