// The server and its routes.

export { createServer } from "./createServer.js";
export { createServices, type Services } from "./services.js";
