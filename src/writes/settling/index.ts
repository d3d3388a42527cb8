// Works out, in the background, what follows from all of a project's models together.

export { Settler } from "./Settler.js";
