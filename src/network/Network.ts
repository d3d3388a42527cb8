import { type EntityKey, entityKeyOf, ordinalOf, type RevisionKey, revisionKeyOf } from "../base/index.js";
import {
  type FlowLink,
  type FlowLinks,
  type ProjectView,
  type Reader,
  runHolding,
  type SharedElements,
} from "../building/index.js";
import type { Revision } from "../store/index.js";
import { buildFlowGraph, type FlowGraph, linksAt } from "./FlowGraph.js";

/** A project's flow links as a graph. Nodes are numbered in order of id, and a shared element is one node. */
export class Network {
  readonly graph: FlowGraph;
  private readonly firstNodes: number[] = [];
  private readonly positions: Map<RevisionKey, number>;

  constructor(
    private readonly revisions: readonly Revision[],
    readonly links: FlowLinks,
    private readonly shared: SharedElements,
  ) {
    this.positions = new Map(revisions.map(({ key }, position) => [key, position]));
    let nodes = 0;
    for (const { entityCount } of revisions) {
      this.firstNodes.push(nodes);
      nodes += entityCount;
    }
    const { count } = links;
    const [from, to, directed] = [new Int32Array(count), new Int32Array(count), new Uint8Array(count)];
    for (let index = 0; index < count; index++) {
      const link = links.at(index);
      from[index] = this.nodeOf(link.from);
      to[index] = this.nodeOf(link.to);
      directed[index] = Number(link.direction === "DIRECTED");
    }
    this.graph = buildFlowGraph(nodes, from, to, directed);
  }

  /** -1 for an entity outside this network's revisions. */
  nodeOf(key: EntityKey): number {
    const one = this.shared.get(key)?.[0] ?? key;
    const first = this.firstNodes[this.positions.get(revisionKeyOf(one)) ?? -1];
    return first === undefined ? -1 : first + ordinalOf(one);
  }

  /** Of a shared element, the key with the lowest id. */
  keyOf(node: number): EntityKey {
    const position = runHolding(this.firstNodes, node);
    return entityKeyOf((this.revisions[position] as Revision).key, node - (this.firstNodes[position] as number));
  }

  /** Those that start or end at an element, or at a copy of it. */
  linksOf(key: EntityKey): FlowLink[] {
    return Array.from(linksAt(this.graph, this.nodeOf(key)), (index) => this.links.at(index));
  }

  maskOf(keys: Iterable<EntityKey>): Uint8Array {
    const mask = new Uint8Array(this.graph.nodeCount);
    for (const key of keys) mask[this.nodeOf(key)] = 1;
    return mask;
  }
}

/** A network as one request works on it. The network is shared between requests; the view holds this one's reader. */
export interface ViewedNetwork {
  view: ProjectView;
  network: Network;
}

/** It is built once for each state of the project. */
export async function networkOf(reader: Reader, view: ProjectView): Promise<ViewedNetwork> {
  const network = await reader.derive(`network ${view.key}`, async () => {
    const [links, shared] = await Promise.all([view.links(), view.sharedElements()]);
    const made = new Network(view.revisions, links, shared);
    return [made, made.graph.nodeCount * 4 + (links.count + links.openPorts.length) * 80];
  });
  return { view, network };
}
