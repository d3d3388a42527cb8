// Gives a revision its geometry, on a thread that can be stopped when the engine hangs.

export { meshRevision } from "./meshRevision.js";
