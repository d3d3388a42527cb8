// The server and its routes.

export { createServer } from "./createServer.js";
export { schemaWithPrefix } from "./graphqlRoute.js";
