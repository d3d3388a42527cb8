// The links that ports do not state: from other relationships, from shapes and from circuits.

export { findLinks } from "./findLinks.js";
