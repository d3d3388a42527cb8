import { isPresent, type Json, quoted } from "../../base/index.js";
import type { Scalar } from "../../model/index.js";
import { dataTypeNamed } from "../../standard/index.js";

/** How a candidate stands to a facet. An optional facet fails only where it is `wrong`. */
export interface Outcome {
  is: "met" | "absent" | "wrong";
  /** In words that follow "found". Most outcomes are never told. */
  found(): string;
}

export const absent = (what: string): Outcome => ({ is: "absent", found: () => what });
export const judged = (isMet: boolean, found: () => string): Outcome => ({ is: isMet ? "met" : "wrong", found });

const VALUES_SHOWN = 6;

export function shownValues(values: readonly Scalar[]): string {
  const texts = values
    .slice(0, VALUES_SHOWN)
    .map((value) => (typeof value === "string" ? quoted(value) : String(value)));
  return `${texts.join(", ")}${values.length > VALUES_SHOWN ? " and more" : ""}`;
}

/** IDS counts an empty text and a logical UNKNOWN as no value. */
export const isValue = (value: Json | undefined, type = ""): value is Scalar =>
  isPresent(value) && typeof value !== "object" && value !== "" && !(value === "UNKNOWN" && /logical/i.test(type));

/** A count was a real until IFC4X3. */
export const isWholeType = (type = ""): boolean =>
  type === "integer" || (dataTypeNamed(type)?.whole === true && type !== "IfcCountMeasure");
