import { InputError, quoted } from "../model/InputError.js";
import { classInAnyVersion, nearestClassName } from "../standard/classes.js";
import type { Filter } from "./tree.js";

/** The standard's spelling of a class, given in any letter case. */
export function knownClassName(name: string): string {
  const found = classInAnyVersion(name.trim());
  if (!found) throw new InputError(`Unknown IFC class ${quoted(name)}. Did you mean ${nearestClassName(name)}?`);
  return found.name;
}

export const classFilter = (names: readonly string[]): Filter => ({ op: "classes", values: names.map(knownClassName) });
