import type { FlowGraph } from "./FlowGraph.js";
import { type Walk, type WalkRules, walk } from "./walk.js";

export interface Trace extends Walk {
  /** What was reached, the starts left out, by depth and then number. */
  steps: Int32Array;
  depthOf(node: number): number;
  /** Whether some way here crosses only links and directions that are stated. */
  isCertain(node: number): boolean;
  /** Whether the trace went on from here. */
  isPassed(node: number): boolean;
}

export function trace(graph: FlowGraph, starts: number[], rules: WalkRules): Trace {
  const all = walk(graph, starts, rules);
  const depthOf = (node: number) => (all.levels[node] as number) - 1;
  let sure: Walk | undefined = all.crossedUncertain ? undefined : all;
  return {
    ...all,
    steps: byLevelThenNumber(all).subarray(starts.length),
    depthOf,
    isCertain(node) {
      sure ??= walk(graph, starts, { ...rules, crossUncertain: false });
      return sure.levels[node] !== 0;
    },
    isPassed: (node) =>
      depthOf(node) === 0 ||
      (depthOf(node) > 0 && !rules.stops?.[node] && depthOf(node) < (rules.maxDepth ?? Infinity)),
  };
}

/** A counting sort, so that the time stays linear. */
function byLevelThenNumber({ nodes, levels }: Walk): Int32Array {
  const starts = new Int32Array((levels[nodes.at(-1) as number] as number) + 1);
  for (let at = nodes.length - 1; at >= 0; at--) starts[levels[nodes[at] as number] as number] = at;
  const sorted = new Int32Array(nodes.length);
  for (let node = 0; node < levels.length; node++) {
    const level = levels[node] as number;
    if (level === 0) continue;
    const at = starts[level] as number;
    sorted[at] = node;
    starts[level] = at + 1;
  }
  return sorted;
}
