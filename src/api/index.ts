// The GraphQL schema and its resolvers.

export { buildSchema } from "./buildSchema.js";
export { createApi } from "./createApi.js";
export { filterFromJson } from "./filterFromJson.js";
export { type PublicError, publicError } from "./publicError.js";
export { checkQuerySize, checkVariables } from "./queryLimits.js";
export { type AnswerStream, failedAnswer, type StreamCaller, type StreamRequest, Streams } from "./Streams.js";
export { parseInstant } from "./scalars.js";
