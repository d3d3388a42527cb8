// An owner's requirements in IDS 1.0: reading them, and checking a model against them.

export { type EditedEntity, type Failure, ModelChecker, type OpenedModel, openForChecking } from "./checking/index.js";
export { type Ids, outlineOf, readIds, type Specification } from "./ids/index.js";
