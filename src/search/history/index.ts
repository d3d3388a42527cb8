// A project's commits, what differs between two of them, and the feed for asset systems.

export type { ProjectChangeArgs } from "./buildingChanges.js";
export { changesOfCommit, changesOfProject, shownFieldChanges, statesAround } from "./buildingChanges.js";
export { type CommitArgs, commitList, commitWithId, listedCommit, publicIdOf } from "./commitList.js";
export { type ElementChange, elementChanges, type FeedArgs } from "./elementChanges.js";
export { summaryOfCommit, textOfChanged } from "./inWords.js";
