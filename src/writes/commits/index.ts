// Working out a commit, and appending it to its project's log.

export { CommitDraft, type CommitHeading, checkNote, type PreparedCommit } from "./CommitDraft.js";
export { Committer, type Planner, storeCommit } from "./Committer.js";
export { applyEdits, editIn, editsOf, keyOfEdit, putEdits } from "./changeEdits.js";
export { type Inferred, putInferred } from "./changeInferred.js";
export { joinsIn, pairOfJoin, putJoins } from "./changeJoins.js";
export { followFiles, modelFactsOf, putDeletion, putModel, putModelFacts } from "./changeModels.js";
export { addRequirementSet, putRequirementSet } from "./changeRequirements.js";
export { followFilesBack, keysEditedBetween, reverseStatements, staleUndo } from "./reverse.js";
