// The GraphQL schema and its resolvers.

export { createApi } from "./createApi.js";
export { filterFromJson } from "./filterFromJson.js";
export { type PublicError, publicError } from "./publicError.js";
export { checkQuerySize, checkVariables } from "./queryLimits.js";
