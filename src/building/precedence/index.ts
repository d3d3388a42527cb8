// What is shown where people and files disagree. It is pure, and is worked out when a commit is written.

export type { EditedCopy } from "./editedFacts.js";
export { factOfCorrection, setsDiffering } from "./editedSets.js";
export { type ShownEntity, shownEntities } from "./shownEntity.js";
