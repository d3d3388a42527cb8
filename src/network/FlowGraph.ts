/** Links between nodes that are numbered from 0, in typed arrays. Flow runs from `from` to `to` on a directed link. */
export interface FlowGraph {
  nodeCount: number;
  from: Int32Array;
  to: Int32Array;
  directed: Uint8Array;
  /** The links at node n are `incident[offsets[n]]` up to `incident[offsets[n + 1]]`. */
  offsets: Int32Array;
  incident: Int32Array;
  /** Beside `incident`, so that a walk reads memory in order: each link's other end, and its way as seen from here. */
  neighbours: Int32Array;
  ways: Uint8Array;
}

export const [UNCERTAIN, OUT, IN] = [1, 2, 4];

/** A link from a node to itself keeps its number, but is never followed. */
export function buildFlowGraph(nodeCount: number, from: Int32Array, to: Int32Array, directed: Uint8Array): FlowGraph {
  const offsets = new Int32Array(nodeCount + 1);
  const eachEnd = (visit: (node: number, link: number) => void) => {
    for (let link = from.length - 1; link >= 0; link--) {
      if (from[link] === to[link]) continue;
      visit(from[link] as number, link);
      visit(to[link] as number, link);
    }
  };
  eachEnd((node) => {
    offsets[node] = (offsets[node] as number) + 1;
  });
  for (let node = 1; node <= nodeCount; node++)
    offsets[node] = (offsets[node] as number) + (offsets[node - 1] as number);
  const ends = offsets[nodeCount] as number;
  const [incident, neighbours, ways] = [new Int32Array(ends), new Int32Array(ends), new Uint8Array(ends)];
  // Filling each node's range from its end leaves the offset at its start.
  eachEnd((node, link) => {
    const at = (offsets[node] as number) - 1;
    offsets[node] = at;
    incident[at] = link;
    neighbours[at] = (from[link] === node ? to[link] : from[link]) as number;
    ways[at] = directed[link] !== 1 ? UNCERTAIN : from[link] === node ? OUT : IN;
  });
  return { nodeCount, from, to, directed, offsets, incident, neighbours, ways };
}

export const linksAt = ({ offsets, incident }: FlowGraph, node: number): Int32Array =>
  incident.subarray(offsets[node], offsets[node + 1]);

export const otherEnd = ({ from, to }: FlowGraph, link: number, node: number): number =>
  (from[link] === node ? to[link] : from[link]) as number;
