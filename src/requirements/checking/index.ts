// One model against specifications.

export type { EditedEntity } from "./Candidate.js";
export { type Failure, ModelChecker, type OpenedModel, openForChecking, type Verdict } from "./ModelChecker.js";
