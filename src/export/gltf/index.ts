// A model's bodies as binary glTF 2.0.

export { glbOf } from "./glbOf.js";
