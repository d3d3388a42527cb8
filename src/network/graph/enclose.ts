import type { Flood, FloodRules } from "./Flood.js";
import { ANY_WAY } from "./FlowGraph.js";

/** Both in ascending order. */
export interface Enclosure {
  close: number[];
  enclosed: number[];
}

/** The nearest isolator on every way out, whatever the direction of the flow, and all within them. */
export function enclose(
  flood: Flood,
  starts: number[],
  isolators: Uint8Array,
  rules: Omit<FloodRules, "open">,
): Enclosure {
  const shutIn = [...flood.from(starts, { ...rules, open: ANY_WAY, stopsAt: (node) => isolators[node] === 1 })];
  flood.clear();
  const started = new Set(starts);
  const isClosed = (node: number) => isolators[node] === 1 && !started.has(node);
  shutIn.sort((a, b) => a - b);
  return { close: shutIn.filter(isClosed), enclosed: shutIn.filter((node) => !isClosed(node)) };
}
