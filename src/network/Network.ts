import { type EntityKey, once } from "../base/index.js";
import { type FlowLink, type FlowLinks, isInferred, type Ranks, type SharedElements } from "../building/index.js";
import {
  buildFlowGraph,
  DIRECTED,
  DIRECTION_INFERRED,
  type FlowGraph,
  INFERRED,
  linksAt,
  SPLIT,
  SPLIT_BY_INFERENCE,
} from "./graph/index.js";

export interface NetworkLink extends FlowLink {
  directionInferred?: boolean;
}

function flagsOf({ direction, basis, splitBy }: FlowLink): number {
  const split = splitBy ? (isInferred(splitBy) ? SPLIT_BY_INFERENCE : SPLIT) : 0;
  return (direction === "DIRECTED" ? DIRECTED : 0) | (isInferred(basis) ? INFERRED : 0) | split;
}

/** A project's flow links as a graph. Nodes are numbered in order of id, and a shared element is one node. */
export class Network {
  readonly graph: FlowGraph;
  /** Each once. The first is null. */
  readonly media: (string | null)[] = [null];
  /** By link: an index in `media`. */
  readonly mediumIndexes: Int32Array;

  constructor(
    private readonly ranks: Ranks,
    readonly links: FlowLinks,
    private readonly shared: SharedElements,
    /** By link: 1 or -1 where its way was worked out, as in `ServiceMap`. */
    private readonly senses?: Int8Array,
  ) {
    const { count } = links;
    const [from, to, flags] = [new Int32Array(count), new Int32Array(count), new Uint8Array(count)];
    const indexOf = once((medium: string) => this.media.push(medium) - 1);
    this.mediumIndexes = new Int32Array(count);
    for (let index = 0; index < count; index++) {
      const link = this.linkAt(index);
      from[index] = this.nodeOf(link.from);
      to[index] = this.nodeOf(link.to);
      flags[index] = flagsOf(link) | (link.directionInferred ? DIRECTION_INFERRED : 0);
      if (link.medium !== null) this.mediumIndexes[index] = indexOf(link.medium);
    }
    this.graph = buildFlowGraph(ranks.count, from, to, flags);
  }

  /** The same links, with the directions that were worked out. */
  directedBy(senses: Int8Array): Network {
    return new Network(this.ranks, this.links, this.shared, senses);
  }

  linkAt(index: number): NetworkLink {
    const link = this.links.at(index);
    const sense = link.direction === "DIRECTED" ? 0 : this.senses?.[index];
    if (!sense) return link;
    const { from, to, fromPort, toPort } = link;
    const turned = sense < 0 && { from: to, to: from, fromPort: toPort, toPort: fromPort };
    return { ...link, ...turned, directionInferred: true };
  }

  mediumOf(link: number): string | null {
    return this.media[this.mediumIndexes[link] as number] ?? null;
  }

  /** -1 for an entity outside this network's revisions. */
  nodeOf(key: EntityKey): number {
    return this.ranks.of(this.shared.get(key)?.[0] ?? key);
  }

  /** Of a shared element, the key with the lowest id. */
  keyOf(node: number): EntityKey {
    return this.ranks.keyAt(node);
  }

  /** Those that start or end at an element, or at a copy of it. */
  linksOf(key: EntityKey): NetworkLink[] {
    return Array.from(linksAt(this.graph, this.nodeOf(key)), (index) => this.linkAt(index));
  }

  maskOf(keys: Iterable<EntityKey>): Uint8Array {
    const mask = new Uint8Array(this.graph.nodeCount);
    for (const key of keys) mask[this.nodeOf(key)] = 1;
    return mask;
  }
}
