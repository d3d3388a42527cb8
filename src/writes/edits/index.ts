// People's corrections: checked, stored, judged against each import, and shown in the graph.

export { changesAnything, commitEdits, draftEdits, type EditOptions, headingOfEdits, mistakeOf } from "./draftBatch.js";
export type { DraftedEdit } from "./draftEdit.js";
export { type EditInput, editEntities } from "./editEntities.js";
export { checkedNumber, type EditRequest, type Given, type ValueForm, wrongValue } from "./editRequests.js";
