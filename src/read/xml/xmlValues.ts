// From the values of ifcXML to those of STEP.

import { type DataType, dataTypeNamed } from "../../standard/index.js";
import { NO_VALUE, stepNumber, stepString } from "../step/index.js";

/** The defined types that are lists. */
const LIST_TYPES = new Set([
  "IfcCompoundPlaneAngleMeasure",
  "IfcComplexNumber",
  "IfcLineIndex",
  "IfcArcIndex",
  "IfcPropertySetDefinitionSet",
]);

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const TRUTHS = new Map([
  ["true", ".T."],
  ["1", ".T."],
  ["false", ".F."],
  ["0", ".F."],
  ["unknown", ".U."],
]);

const PRIMITIVES = new Map<string, Pick<DataType, "base" | "whole">>([
  ["real", { base: "number", whole: false }],
  ["number", { base: "number", whole: false }],
  ["integer", { base: "number", whole: true }],
  ["string", { base: "text", whole: false }],
  ["boolean", { base: "boolean", whole: false }],
  ["logical", { base: "boolean", whole: false }],
  ["binary", { base: "other", whole: false }],
]);

/** Undefined for a class, a select and an enumeration. */
export const plainTypeOf = (type: string) => dataTypeNamed(type) ?? PRIMITIVES.get(type);

export const listSizesOf = (type: string, outer: number[] = []): number[] =>
  LIST_TYPES.has(type) ? [...outer, 0] : outer;

function speltNumber(word: string, isWhole: boolean): string | undefined {
  if (!NUMBER.test(word) || !Number.isFinite(Number(word))) return undefined;
  return stepNumber(Number(word), isWhole && Number.isInteger(Number(word)));
}

/** Undefined for a text that is no value of the type. */
export function speltValue(type: string, text: string): string | undefined {
  const plain = plainTypeOf(type);
  if (plain?.base === "text") return stepString(text);
  const word = text.trim();
  if (!word) return NO_VALUE;
  if (!plain) return /^\w+$/.test(word) && type !== "IfcValue" ? `.${word.toUpperCase()}.` : undefined;
  if (plain.base === "number") return speltNumber(word, plain.whole);
  if (plain.base === "boolean") return TRUTHS.get(word.toLowerCase());
  return /^[\da-f]+$/i.test(word) ? `"0${word.toUpperCase()}"` : undefined;
}
