// The links that ports do not state: from other relationships, from shapes and from circuits.

export { CIRCUIT_PROPERTIES } from "./circuitLinks.js";
export { MEDIUM_PROPERTIES } from "./elementMedia.js";
export { findLinks } from "./findLinks.js";
