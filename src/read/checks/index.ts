// A model's findings against the standard.

export { checkModel } from "./checkModel.js";
