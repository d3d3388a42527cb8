// A model's source with its edits written in.

export { type EditedFile, editedFileOf } from "./editedFileOf.js";
