/** Links between nodes that are numbered from 0, in typed arrays. Flow runs from `from` to `to` where its way is known. */
export interface FlowGraph {
  nodeCount: number;
  from: Int32Array;
  to: Int32Array;
  /** By link: DIRECTED or DIRECTION_INFERRED, INFERRED, and one of the two splits. */
  flags: Uint8Array;
  /** The links at node n are `incident[offsets[n]]` up to `incident[offsets[n + 1]]`. */
  offsets: Int32Array;
  incident: Int32Array;
  /** Beside `incident`, so that a walk reads memory in order: each link's other end, and its way as seen from here. */
  neighbours: Int32Array;
  ways: Uint8Array;
}

export const [DIRECTED, DIRECTION_INFERRED] = [1, 64];
/** A way has both OUT and IN where it is not known, and UNSTATED wherever no file or person gives it. */
export const [UNSTATED, OUT, IN] = [1, 2, 4];
/** Of both links and ways. The flow takes a split link by way of the element that sits on it. */
export const [INFERRED, SPLIT, SPLIT_BY_INFERENCE] = [8, 16, 32];
export const ANY_WAY = OUT | IN;
export const ANY_SPLIT = SPLIT | SPLIT_BY_INFERENCE;

function wayOf(flags: number, isStart: boolean): number {
  const along = flags & (DIRECTED | DIRECTION_INFERRED) ? (isStart ? OUT : IN) : ANY_WAY;
  return along | (flags & DIRECTED ? 0 : UNSTATED) | (flags & (INFERRED | ANY_SPLIT));
}

/** A link from a node to itself keeps its number, but is never followed. */
export function buildFlowGraph(nodeCount: number, from: Int32Array, to: Int32Array, flags: Uint8Array): FlowGraph {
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
    ways[at] = wayOf(flags[link] as number, from[link] === node);
  });
  return { nodeCount, from, to, flags, offsets, incident, neighbours, ways };
}

export const linksAt = ({ offsets, incident }: FlowGraph, node: number): Int32Array =>
  incident.subarray(offsets[node], offsets[node + 1]);

export const otherEnd = ({ from, to }: FlowGraph, link: number, node: number): number =>
  (from[link] === node ? to[link] : from[link]) as number;

/** The positions in `incident` of a node's links, less those with one of some flags. */
export function positionsAt({ offsets, ways }: FlowGraph, node: number, barred = ANY_SPLIT): number[] {
  const positions: number[] = [];
  for (let at = offsets[node] as number; at < (offsets[node + 1] as number); at++)
    if (((ways[at] as number) & barred) === 0) positions.push(at);
  return positions;
}
