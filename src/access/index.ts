// What one process shares among its requests, and the one door to it.

export { type Session, Sessions } from "./Sessions.js";
export { isSameSecret, tokenWithSecret } from "./secrets.js";
export { createServices, type Services, stopServices } from "./services.js";
