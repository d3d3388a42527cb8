// A project's edits: the log of them, and how the graph shows them.
export { addEditBatch, type NextBatch, readEditBatches, restoreEditBatch } from "./batches.js";
export { type EditedNode, editedNodeDigests, graphStampOf, stampGraph, writeEditedNodes } from "./editedNodes.js";
