// The commands. `main.ts` runs them.

export { program } from "./program.js";
