import type { Json } from "./json.js";

const RANGE = 2 ** 48;

/** A 48-bit hash; not cryptographic. */
export function digestOfText(text: string): number {
  let [low, high] = [0x811c9dc5, 0x2545f491];
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    low = Math.imul(low ^ code, 0x01000193);
    high = Math.imul((high << 13) | (high >>> 19), 5) ^ Math.imul(low ^ (low >>> 15), 0x85ebca6b);
  }
  high = Math.imul(high ^ (high >>> 16), 0xc2b2ae35);
  return (high >>> 16) * 2 ** 32 + ((low ^ high) >>> 0);
}

/** The order of the digests does not matter. */
export const combineDigests = (a: number, b: number): number => (a + b) % RANGE;

/** A 32-bit digest of a row of whole numbers, in which their order matters. */
export function extendDigest(digest: number, item: number): number {
  const mixed = Math.imul(digest ^ item, 0x9e3779b1) ^ Math.floor(item / 2 ** 32);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 0;
}

// Ten digits hide what a change of unit, or another exporter's rounding, does to a number.
const rounded = (value: number) =>
  Math.abs(value) < 1e-12 ? 0 : Number.isInteger(value) ? value : Number(value.toPrecision(10));

/** Equal for values that mean the same. */
export function canonicalText(value: Json): string {
  if (typeof value === "number") return String(rounded(value));
  if (value === null || typeof value !== "object") return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(canonicalText).join()}]`;
  return `{${Object.entries(value)
    .map(([key, item]) => `${key}:${canonicalText(item ?? null)}`)
    .join()}}`;
}
