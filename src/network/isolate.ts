import type { FlowGraph } from "./FlowGraph.js";
import { type WalkRules, walk } from "./walk.js";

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

function nodesWhere(count: number, test: (node: number) => boolean): number[] {
  const found: number[] = [];
  for (let node = 0; node < count; node++) if (test(node)) found.push(node);
  return found;
}

export function isolate(
  graph: FlowGraph,
  element: number,
  { closedLinks, isolators, sources }: IsolationRules,
): Isolation {
  const anyWay: WalkRules = { direction: "CONNECTED", crossUncertain: true, closedLinks };
  const shutIn = [...walk(graph, [element], { ...anyWay, stops: isolators }).nodes.sort()];
  const isClosed = (node: number) => node !== element && isolators[node] === 1;
  let feeding: number[] | undefined;
  const findSources = () => {
    const connected = feeding ? undefined : walk(graph, [element], anyWay).levels;
    feeding ??= nodesWhere(graph.nodeCount, (node) => sources[node] === 1 && connected?.[node] !== 0);
    return feeding;
  };
  return {
    close: shutIn.filter(isClosed),
    enclosed: shutIn.filter((node) => !isClosed(node)),
    sources: findSources,
    affected() {
      if (!findSources().length) return null;
      const avoided = new Uint8Array(graph.nodeCount);
      for (const node of shutIn) avoided[node] = 1;
      const downstream: WalkRules = { ...anyWay, direction: "DOWNSTREAM" };
      const before = walk(graph, findSources(), downstream).levels;
      const after = walk(
        graph,
        findSources().filter((node) => !avoided[node]),
        { ...downstream, avoided },
      ).levels;
      return nodesWhere(graph.nodeCount, (node) => before[node] !== 0 && after[node] === 0 && avoided[node] === 0);
    },
  };
}

/** Whether a node has links, and every one is directed and leads out of it. */
export function onlyFeeds({ offsets, incident, from, directed }: FlowGraph, node: number): boolean {
  const [start, end] = [offsets[node] as number, offsets[node + 1] as number];
  for (let at = start; at < end; at++) {
    const link = incident[at] as number;
    if (directed[link] !== 1 || from[link] !== node) return false;
  }
  return end > start;
}
