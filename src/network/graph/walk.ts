import { ANY_SPLIT, ANY_WAY, type FlowGraph, IN, INFERRED, OUT, otherEnd, SPLIT, UNSTATED } from "./FlowGraph.js";

export type Direction = "DOWNSTREAM" | "UPSTREAM" | "CONNECTED";

/** Each mask holds 1 for the nodes or links that it is about. */
export interface WalkRules {
  direction: Direction;
  /** Whether to cross, both ways, links that are not directed, and inferred ones. To CONNECTED, direction is nothing. */
  crossUncertain: boolean;
  maxDepth?: number;
  closedLinks?: Uint8Array;
  /** Neither reached nor passed. */
  avoided?: Uint8Array;
  /** Reached but not passed. */
  stops?: Uint8Array;
}

export interface Walk {
  /** The starts and all that was reached, nearest first. */
  nodes: Int32Array;
  /** By node: one more than the fewest links from a start, or 0 if it was not reached. */
  levels: Int32Array;
  /** By node: the last link of a shortest way, one of directed links if there is such. */
  via: Int32Array;
  /** Every link followed, those that close a loop included. */
  links: Int32Array;
  /** Whether `maxDepth` kept something from being reached. */
  truncated: boolean;
  crossedUncertain: boolean;
}

const doubtsOf = (direction: Direction) => (direction === "CONNECTED" ? INFERRED : INFERRED | UNSTATED);

/** Breadth first, so each node is visited once however many loops there are. */
export function walk(graph: FlowGraph, starts: ArrayLike<number>, rules: WalkRules): Walk {
  const { nodeCount, from, offsets, incident, neighbours, ways } = graph;
  const { direction, crossUncertain, maxDepth = nodeCount, closedLinks, avoided, stops } = rules;
  const [queue, levels, via] = [new Int32Array(nodeCount), new Int32Array(nodeCount), new Int32Array(nodeCount)];
  const doubtful = new Uint8Array(nodeCount);
  const followed = new Uint8Array(from.length);
  const links = new Int32Array(from.length);
  const open = direction === "CONNECTED" ? ANY_WAY : direction === "UPSTREAM" ? IN : OUT;
  const doubts = doubtsOf(direction);
  const barred = crossUncertain ? ANY_SPLIT : SPLIT | doubts;
  let [reached, linkCount, truncated, crossedUncertain] = [0, 0, false, false];
  for (; reached < starts.length; reached++) {
    queue[reached] = starts[reached] as number;
    levels[starts[reached] as number] = 1;
  }
  for (let next = 0; next < reached; next++) {
    const node = queue[next] as number;
    const level = levels[node] as number;
    if (level > 1 && stops !== undefined && stops[node] === 1) continue;
    for (let at = offsets[node] as number, end = offsets[node + 1] as number; at < end; at++) {
      const way = ways[at] as number;
      if ((way & open) === 0 || (way & barred) !== 0) continue;
      const link = incident[at] as number;
      const other = neighbours[at] as number;
      const sure = (way & (UNSTATED | INFERRED)) === 0;
      if ((closedLinks !== undefined && closedLinks[link] === 1) || (avoided !== undefined && avoided[other] === 1))
        continue;
      if (level > maxDepth) {
        truncated ||= levels[other] === 0;
        continue;
      }
      if (followed[link] === 0) {
        followed[link] = 1;
        links[linkCount++] = link;
      }
      const doubt = sure ? (doubtful[node] as number) : 1;
      if ((way & doubts) !== 0) crossedUncertain = true;
      if (levels[other] === 0) queue[reached++] = other;
      else if (levels[other] !== level + 1 || doubt >= (doubtful[other] as number)) continue;
      levels[other] = level + 1;
      via[other] = link;
      doubtful[other] = doubt;
    }
  }
  return {
    nodes: queue.subarray(0, reached),
    levels,
    via,
    links: links.subarray(0, linkCount),
    truncated,
    crossedUncertain,
  };
}

/** The nodes and links of a shortest way from the start to `end`; null if it was not reached. */
export function pathTo(
  graph: FlowGraph,
  { levels, via }: Walk,
  end: number,
): { nodes: number[]; links: number[] } | null {
  if (!levels[end]) return null;
  const path = { nodes: [end], links: [] as number[] };
  for (let node = end; levels[node] !== 1; path.nodes.push(node)) {
    path.links.push(via[node] as number);
    node = otherEnd(graph, via[node] as number, node);
  }
  return { nodes: path.nodes.reverse(), links: path.links.reverse() };
}
