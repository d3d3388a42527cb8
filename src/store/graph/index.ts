// Writes a revision's nodes, edges and columns.

export type { NumberedModel } from "./blobMakers.js";
export { allFinished, writeGraph } from "./writeGraph.js";
