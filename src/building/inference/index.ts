// What follows from a project's models together. It runs while the project settles.

export { alignModels } from "./alignModels.js";
export { bearsOnInference } from "./bearsOnInference.js";
export { findRooms } from "./findRooms.js";
export { findLinks } from "./links/index.js";
