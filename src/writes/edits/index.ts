// People's corrections: checked, stored, judged against each import, and shown in the graph.

export type { EditOptions } from "./draftBatch.js";
export { Editor } from "./Editor.js";
export { type EditInput, editEntities } from "./editEntities.js";
export { editVersionInGraph, showEditsInGraph } from "./showInGraph.js";
