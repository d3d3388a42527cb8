// What people corrected, laid over what the files state.
export { type Edit, EditLog, isEnded, type Signature, stateAt } from "./EditLog.js";
export { factOfCorrection, setsDiffering } from "./editedSets.js";
export { editedValues } from "./editedValues.js";
export { type Moves, movesOf } from "./moves.js";
export { ProjectEdits } from "./ProjectEdits.js";
export { fieldTopic, type Topic, topicsOfProperty } from "./topics.js";
