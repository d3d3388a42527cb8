import { type FlowGraph, IN, OUT, UNCERTAIN } from "./FlowGraph.js";

export interface IsolationRules {
  closedLinks?: Uint8Array;
  /** 1 for what can be closed. */
  isolators: Uint8Array;
  /** 1 for where supply starts. */
  sources: Uint8Array;
}

/** Each list is in ascending order. The last two walk the whole network, so they are worked out on demand. */
export interface Isolation {
  close: number[];
  enclosed: number[];
  sources(): number[];
  /** Null if no source is known. */
  affected(): number[] | null;
}

const [ANY_WAY, DOWNSTREAM, UPSTREAM] = [OUT | IN | UNCERTAIN, OUT | UNCERTAIN, IN | UNCERTAIN];

export function isolate(
  graph: FlowGraph,
  element: number,
  { closedLinks, isolators, sources }: IsolationRules,
): Isolation {
  const { nodeCount, offsets, incident, neighbours, ways } = graph;
  const queue = new Int32Array(nodeCount);

  /** Marks in `seen` what some starts lead to, and gives all that it marked, in an array that the next call reuses. */
  function flood(starts: number[], open: number, seen: Uint8Array, stops?: Uint8Array): Int32Array {
    queue.set(starts);
    for (const node of starts) seen[node] = 1;
    let reached = starts.length;
    for (let next = 0; next < reached; next++) {
      const node = queue[next] as number;
      if (stops !== undefined && next >= starts.length && stops[node] === 1) continue;
      for (let at = offsets[node] as number, end = offsets[node + 1] as number; at < end; at++) {
        const other = neighbours[at] as number;
        if (!leads(at, open) || seen[other] === 1) continue;
        seen[other] = 1;
        queue[reached++] = other;
      }
    }
    return queue.subarray(0, reached);
  }
  const leads = (at: number, open: number) =>
    ((ways[at] as number) & open) !== 0 && (closedLinks === undefined || closedLinks[incident[at] as number] !== 1);

  const isShutIn = new Uint8Array(nodeCount);
  const shutIn = [...flood([element], ANY_WAY, isShutIn, isolators).sort()];
  const isClosed = (node: number) => node !== element && isolators[node] === 1;
  let feeding: number[] | undefined;
  function findSources(): number[] {
    feeding ??= [
      ...flood([element], ANY_WAY, new Uint8Array(nodeCount))
        .filter((node) => sources[node] === 1)
        .sort(),
    ];
    return feeding;
  }

  /** Whatever lost its supply got it through something shut in, so one walk of the whole network is enough. */
  function affected(): number[] | null {
    const outside: number[] = [];
    for (let node = sources.indexOf(1); node >= 0; node = sources.indexOf(1, node + 1))
      if (!isShutIn[node]) outside.push(node);
    const seen = isShutIn.slice();
    flood(outside, DOWNSTREAM, seen);
    const supplied = shutIn.filter((node) => {
      for (let at = offsets[node] as number; at < (offsets[node + 1] as number); at++) {
        const other = neighbours[at] as number;
        if (leads(at, UPSTREAM) && seen[other] && !isShutIn[other]) return true;
      }
      return sources[node] === 1;
    });
    if (!supplied.length) return findSources().length ? [] : null;
    for (const node of shutIn) seen[node] = 0;
    return [
      ...flood(supplied, DOWNSTREAM, seen)
        .filter((node) => !isShutIn[node])
        .sort(),
    ];
  }

  return {
    close: shutIn.filter(isClosed),
    enclosed: shutIn.filter((node) => !isClosed(node)),
    sources: findSources,
    affected,
  };
}

/** Whether a node has links, and every one is directed and leads out of it. */
export function onlyFeeds({ offsets, ways }: FlowGraph, node: number): boolean {
  const [start, end] = [offsets[node] as number, offsets[node + 1] as number];
  for (let at = start; at < end; at++) if (ways[at] !== OUT) return false;
  return end > start;
}
