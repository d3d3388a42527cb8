export interface Bounds<Value = number | string> {
  lt?: Value;
  lte?: Value;
  gt?: Value;
  gte?: Value;
}

/** A test of one value; a list passes if any item does. */
export type ValueTest =
  | { is: "present" }
  | { is: "text"; how: "in" | "contains" | "startsWith"; values: string[]; exactCase: boolean }
  /** An RE2 expression, anchored at the start. */
  | { is: "pattern"; source: string }
  /** On a property's SI value, unless `asWritten`. */
  | { is: "range"; bounds: Bounds; asWritten?: boolean }
  | { is: "boolean"; value: boolean }
  | { is: "all" | "any"; of: ValueTest[] };

export const textIn = (values: string[], exactCase = false): ValueTest => ({
  is: "text",
  how: "in",
  values,
  exactCase,
});

/** A name, an RE2 expression for names, or any name. */
export type NameMatch = string | { pattern: string } | null;
