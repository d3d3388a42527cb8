// The public graph, which is written from what differs between two commits. The API never reads it.

export { dropModelGraph, updateGraph } from "./updateGraph.js";
