// One model against specifications.

export type { EditedEntity } from "./Candidate.js";
export { type Failure, ModelChecker, type OpenedModel, openForChecking } from "./ModelChecker.js";
