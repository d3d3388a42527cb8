import { groupBy } from "../../base/index.js";
import { type Duty, type FlowCarrier, type FlowRole, isPlantRole } from "../../model/index.js";
import {
  ANY_SPLIT,
  ANY_WAY,
  buildFlowGraph,
  DIRECTION_INFERRED,
  type FlowGraph,
  INFERRED,
  linksAt,
  positionsAt,
  SPLIT,
} from "../graph/index.js";
import { dutyInService, type Service, type ServiceMap } from "../services/index.js";

/**
 * A network split by service. A member is one element in one service, so a pump is two: one in its loop, and one in its
 * power. Links keep their numbers, and join only members of one service.
 */
export class Members {
  /** Its nodes are members. Those of one service are numbered in a row. */
  readonly graph: FlowGraph;
  private readonly nodes: number[] = [];
  private readonly services: number[] = [];
  /** By service, and one more: its first member. */
  private readonly firsts: number[] = [];
  /** By node and by member: a chain through each node's members, which ends at -1. */
  private readonly lastOfNode: Int32Array;
  private readonly previous: number[] = [];

  /** With `statedOnly`, inferred links are left out, and the links that they split are whole again. */
  constructor(
    readonly network: FlowGraph,
    readonly map: ServiceMap,
    statedOnly = false,
  ) {
    this.lastOfNode = new Int32Array(network.nodeCount).fill(-1);
    const { from: starts, to: ends } = network;
    // A link that is left out leads from the first member to itself, and so is never followed.
    const [from, to, flags] = [new Int32Array(starts.length), new Int32Array(starts.length), network.flags.slice()];
    const barred = statedOnly ? SPLIT | INFERRED : ANY_SPLIT;
    const isDead = (node: number | undefined) => map.roleOf(node as number).feedsNothing;
    const kept = [...flags.keys()].filter(
      (link) =>
        !((flags[link] as number) & barred) &&
        starts[link] !== ends[link] &&
        !isDead(starts[link]) &&
        !isDead(ends[link]),
    );
    const byService = groupBy(kept, (link) => this.serviceOfLink(link));
    for (const service of map.list.keys()) {
      this.firsts.push(this.count);
      for (const link of byService.get(service) ?? []) {
        let [a, b] = [starts[link] as number, ends[link] as number];
        flags[link] = (flags[link] as number) & ~ANY_SPLIT;
        // Two feeds of a pump end there: power does not pass through it from one board to the other.
        if (!map.senses[link] && this.isPowered(a, service) !== this.isPowered(b, service)) {
          if (this.isPowered(a, service)) [a, b] = [b, a];
          flags[link] = (flags[link] as number) | DIRECTION_INFERRED;
        }
        [from[link], to[link]] = [this.enrol(a, service), this.enrol(b, service)];
      }
    }
    this.firsts.push(this.count);
    this.graph = buildFlowGraph(this.count, from, to, flags);
  }

  /** A link that is split takes that of its first half. */
  private serviceOfLink(link: number): number {
    const { network, map } = this;
    if (!((network.flags[link] as number) & ANY_SPLIT)) return map.ofLink[link] as number;
    const atEnd = (node: number | undefined) => [...linksAt(network, node as number)].filter((other) => other !== link);
    const ofEnd = new Set(atEnd(network.to[link]).map((other) => map.ofLink[other]));
    return map.ofLink[atEnd(network.from[link]).find((other) => ofEnd.has(map.ofLink[other])) ?? link] as number;
  }

  private isPowered(node: number, service: number): boolean {
    const role = this.map.roleOf(node);
    return this.map.list[service]?.carrier === "CABLE" && role.carrier !== "CABLE" && isPlantRole(role);
  }

  private enrol(node: number, service: number): number {
    const last = this.lastOfNode[node] as number;
    if (last >= 0 && this.services[last] === service) return last;
    this.services.push(service);
    this.previous.push(last);
    this.lastOfNode[node] = this.nodes.push(node) - 1;
    return this.count - 1;
  }

  get count(): number {
    return this.nodes.length;
  }

  /** None for an element with no link. */
  of(node: number): number[] {
    const members: number[] = [];
    for (let at = this.lastOfNode[node] ?? -1; at >= 0; at = this.previous[at] as number) members.push(at);
    return members;
  }

  /** Those that have a member. */
  linkedNodes(): number[] {
    return this.nodes.filter((node, member) => this.lastOfNode[node] === member);
  }

  /** The first, and the one after the last. */
  inService(service: number): [first: number, end: number] {
    return [this.firsts[service] as number, this.firsts[service + 1] as number];
  }

  nodeOf(member: number): number {
    return this.nodes[member] as number;
  }

  serviceOf(member: number): number {
    return this.services[member] as number;
  }

  carrierOf(member: number): FlowCarrier | null {
    return this.map.list[this.serviceOf(member)]?.carrier ?? null;
  }

  roleOf(member: number): FlowRole {
    return this.map.roleOf(this.nodeOf(member));
  }

  dutyOf(member: number): Duty {
    return dutyInService(this.roleOf(member), this.map.list[this.serviceOf(member)] as Service);
  }

  linksOf(member: number): Int32Array {
    return linksAt(this.graph, member);
  }

  /** With a way, only those that a link may lead to (OUT) or come from (IN). */
  neighboursOf(member: number, way = ANY_WAY): number[] {
    const { ways, neighbours } = this.graph;
    return positionsAt(this.graph, member).flatMap((at) =>
      (ways[at] as number) & way ? (neighbours[at] as number) : [],
    );
  }
}
