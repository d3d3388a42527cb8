// People's corrections: checked, stored, judged against each import, and shown in the graph.

export { batchOfDrafts, changesAnything, draftEdits, type EditOptions, mistakeOf } from "./draftBatch.js";
export type { DraftedEdit } from "./draftEdit.js";
export { Editor } from "./Editor.js";
export { type EditInput, editEntities } from "./editEntities.js";
export { editVersionInGraph, showEditsInGraph } from "./showInGraph.js";
export { checkedNumber, type Given, type ValueForm, type Wish, wrongValue } from "./wishes.js";
