import { adjacency, type DominatorTree, dominatorTree } from "../graph/index.js";
import { Reach, type SupplyState, wayOfReach } from "./SupplyState.js";

/** Members whose loss is counted. All that share a `name` count once together. */
export type Targets = [member: number, name: number][];

/** Pairs of a first slot and the slot after the last, in one list. */
type Spans = number[];

const REACHES = Object.values(Reach);

/**
 * What each member's failure cuts off within its own service, for all members at once. The tree has a vertex for each member and
 * way of reaching it, and above those one for each service.
 */
export class SingleFailures {
  readonly tree: DominatorTree;

  constructor(readonly state: SupplyState) {
    const { members, services } = state.supply;
    const { offsets, neighbours, ways } = members.graph;
    const [from, to]: [number[], number[]] = [[], []];
    const addArc = (start: number, end: number) => from.push(start) + to.push(end);
    for (const service of services.keys()) {
      addArc(0, this.vertexOfService(service));
      for (const [reach, starts] of state.startsIn(service))
        for (const start of starts) addArc(this.vertexOfService(service), this.vertexOf(start, reach));
    }
    for (const reach of REACHES) {
      for (let member = 0; member < members.count; member++) {
        if (!state.has(member, reach) || !state.passes(member, reach)) continue;
        for (let at = offsets[member] as number; at < (offsets[member + 1] as number); at++)
          if ((ways[at] as number) & wayOfReach(reach))
            addArc(this.vertexOf(member, reach), this.vertexOf(neighbours[at] as number, reach));
      }
    }
    this.tree = dominatorTree(this.vertexOfService(services.length), from, to);
  }

  vertexOf(member: number, reach: number): number {
    return 1 + REACHES.length * member + (reach >> 1);
  }

  /** 0 for the vertex of a service. */
  reachOf(vertex: number): number {
    return vertex < this.vertexOfService(0) ? (REACHES[(vertex - 1) % REACHES.length] as number) : 0;
  }

  /** It dominates all of the service. */
  vertexOfService(service: number): number {
    return 1 + REACHES.length * this.state.supply.members.count + service;
  }

  /** Those that go when the member fails. */
  verticesOf(member: number): number[] {
    const vertices: number[] = [];
    for (const reach of REACHES) if (this.state.has(member, reach)) vertices.push(this.vertexOf(member, reach));
    return vertices;
  }

  /** A member loses its service if any of these is cut off. */
  verticesWantedBy(member: number): number[] {
    const own = REACHES.filter((reach) => this.state.reachesWanted(member) & reach);
    const pipes = this.state.pipesWanted(member).map((pipe) => this.vertexOf(pipe, Reach.PIPED));
    return own.map((reach) => this.vertexOf(member, reach)).concat(pipes);
  }
}

/** Some targets in the order of the tree, so that those beneath a vertex lie in a row of slots. */
export class Slots {
  private readonly names: Int32Array;
  /** By position in the tree: the first slot from there on. */
  private readonly firsts: Int32Array;
  private readonly tree: DominatorTree;

  constructor(failures: SingleFailures, targets: Targets) {
    const { tree, state } = failures;
    const [positions, names]: [number[], number[]] = [[], []];
    for (const [member, name] of targets) {
      for (const vertex of state.isServed(member) ? failures.verticesWantedBy(member) : []) {
        positions.push(tree.positions[vertex] as number);
        names.push(name);
      }
    }
    const { offsets, others } = adjacency(tree.size, positions, names);
    [this.tree, this.firsts, this.names] = [tree, offsets, others];
  }

  beneath(vertices: readonly number[]): Spans {
    const spans: Spans = [];
    for (const vertex of vertices) {
      const first = this.firsts[this.tree.positions[vertex] as number] as number;
      const end = this.firsts[this.tree.ends[vertex] as number] as number;
      if (first < end) spans.push(first, end);
    }
    return spans;
  }

  namesIn(spans: Spans): number[] {
    const names = new Set<number>();
    for (let at = 0; at < spans.length; at += 2)
      for (const name of this.names.subarray(spans[at], spans[at + 1])) names.add(name);
    return [...names];
  }
}
