import { ANY_SPLIT, type FlowGraph, INFERRED, SPLIT } from "./FlowGraph.js";

export interface FloodRules {
  /** OUT, IN or both. */
  open: number;
  /** By link: 1 for those that are not crossed. */
  closedLinks?: Uint8Array;
  /** Whether to do without inferred links. */
  statedOnly?: boolean;
  /** Keeps to the links that have this number in `numbers`. */
  only?: { numbers: Int32Array; number: number };
  /** Reached, but not passed. */
  stopsAt?: (node: number) => boolean;
}

const barredBy = ({ statedOnly }: FloodRules) => (statedOnly ? SPLIT | INFERRED : ANY_SPLIT);

/** Marks all that some starts lead to. Unlike a walk it keeps no depths, and so costs only what it reaches. */
export class Flood {
  readonly seen: Uint8Array;
  private readonly queue: Int32Array;
  private reached = 0;

  constructor(readonly graph: FlowGraph) {
    this.seen = new Uint8Array(graph.nodeCount);
    this.queue = new Int32Array(graph.nodeCount);
  }

  /** Whether the link at a position of `incident` may be crossed from there. */
  leads(at: number, rules: FloodRules): boolean {
    const { open, closedLinks, only } = rules;
    const [way, link] = [this.graph.ways[at] as number, this.graph.incident[at] as number];
    return (
      (way & open) !== 0 &&
      (way & barredBy(rules)) === 0 &&
      !closedLinks?.[link] &&
      (!only || only.numbers[link] === only.number)
    );
  }

  /** Goes on from what is marked already, without entering it. Gives what is new, the starts included. */
  from(starts: Iterable<number>, rules: FloodRules): Int32Array {
    const { queue, seen } = this;
    const { offsets, incident, neighbours, ways } = this.graph;
    const { open, closedLinks, stopsAt, only: { numbers, number } = {} } = rules;
    const barred = barredBy(rules);
    const first = this.reached;
    let reached = first;
    for (const node of starts) {
      if (seen[node] === 0) queue[reached++] = node;
      seen[node] = 1;
    }
    for (let next = first, pastStarts = reached; next < reached; next++) {
      const node = queue[next] as number;
      if (next >= pastStarts && stopsAt?.(node)) continue;
      for (let at = offsets[node] as number, end = offsets[node + 1] as number; at < end; at++) {
        // The test of `leads`, written out, since this loop is most of an isolation's time.
        const way = ways[at] as number;
        const other = neighbours[at] as number;
        if ((way & open) === 0 || (way & barred) !== 0 || seen[other] === 1) continue;
        if (numbers !== undefined && numbers[incident[at] as number] !== number) continue;
        if (closedLinks !== undefined && closedLinks[incident[at] as number] === 1) continue;
        seen[other] = 1;
        queue[reached++] = other;
      }
    }
    this.reached = reached;
    return queue.subarray(first, reached);
  }

  /** What `from` gave is overwritten after this. */
  clear(): void {
    if (this.reached > this.seen.length / 32) this.seen.fill(0);
    else for (let at = 0; at < this.reached; at++) this.seen[this.queue[at] as number] = 0;
    this.reached = 0;
  }
}
