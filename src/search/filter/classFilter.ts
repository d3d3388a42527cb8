import { knownClassName } from "../../standard/index.js";
import type { Filter } from "./tree.js";

export const classFilter = (names: readonly string[]): Filter => ({ op: "classes", values: names.map(knownClassName) });
