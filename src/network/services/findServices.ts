import { once } from "../../base/index.js";
import type { Duty, FlowCarrier, FlowDirection, FlowRole, MediumMeaning } from "../../model/index.js";
import { carrierBetween, dutyIn, isConduit, isPassage } from "../../model/index.js";
import { type FlowGraph, positionsAt } from "../graph/index.js";

/** What is known of a network's nodes and links, by their numbers. */
export interface NetworkFacts {
  graph: FlowGraph;
  roleOf(node: number): FlowRole;
  /** As its ports state it. */
  portCarrierOf(link: number): FlowCarrier | null;
  meaningOf(link: number): MediumMeaning | undefined;
  /** The directions of the ports that lead nowhere, by node. */
  openPorts: Map<number, (FlowDirection | undefined)[]>;
}

/** Links that hang together and carry one thing, such as a heating loop, or the power from one supply. */
export interface Service {
  carrier: FlowCarrier | null;
  /** Of its medium. */
  kind: string | null;
}

export interface LinkServices {
  list: Service[];
  /** By link: an index in `list`. */
  ofLink: Int32Array;
}

function serviceOfLink({ graph, roleOf, portCarrierOf, meaningOf }: NetworkFacts, link: number): Service {
  const [a, b] = [roleOf(graph.from[link] as number), roleOf(graph.to[link] as number)];
  const { carrier, kind = null } = meaningOf(link) ?? {};
  const isDrawn = (isConduit(a) && a.carrier) || (isConduit(b) && b.carrier);
  return { carrier: portCarrierOf(link) ?? (isDrawn ? null : carrier) ?? carrierBetween(a, b), kind };
}

/** Whether two links at an element carry the same. What is not known is taken from the other, where the flow only passes. */
function areOne(a: Service, b: Service, role: FlowRole): boolean {
  const carrier = a.carrier ?? b.carrier;
  if (a.carrier && b.carrier && a.carrier !== b.carrier) return false;
  const duty = dutyIn(role, carrier);
  const passes = isPassage(duty) || duty === "unclassed" || duty === "proxy" || duty === "none";
  // The one link of a pump that is known to be a cable says nothing of its others.
  if (a.carrier !== b.carrier && carrier === "CABLE" && !passes && role.carrier !== "CABLE") return false;
  return a.kind === b.kind || ((!a.kind || !b.kind) && (passes || carrier === "CABLE"));
}

export function findServices(facts: NetworkFacts): LinkServices {
  const { graph, roleOf } = facts;
  const services = Array.from(graph.from, (_, link) => serviceOfLink(facts, link));
  const leaders = Int32Array.from(services, (_, link) => link);
  function leaderOf(link: number): number {
    let at = link;
    while (leaders[at] !== at) {
      leaders[at] = leaders[leaders[at] as number] as number;
      at = leaders[at] as number;
    }
    return at;
  }
  const serviceAt = (link: number) => services[leaderOf(link)] as Service;

  function joinAt(node: number): void {
    const distinct: number[] = [];
    for (const at of positionsAt(graph, node)) {
      const link = graph.incident[at] as number;
      const own = serviceAt(link);
      const other = distinct.find((each) => areOne(serviceAt(each), own, roleOf(node)));
      if (other === undefined) {
        distinct.push(link);
        continue;
      }
      serviceAt(other).carrier ??= own.carrier;
      serviceAt(other).kind ??= own.kind;
      leaders[leaderOf(link)] = leaderOf(other);
    }
  }
  // Pipework goes first, so that what is known anywhere along it is known at the equipment.
  const equipment: number[] = [];
  for (let node = 0; node < graph.nodeCount; node++) {
    if ((graph.offsets[node + 1] as number) - (graph.offsets[node] as number) < 2) continue;
    if (isPassage(roleOf(node).duty)) joinAt(node);
    else equipment.push(node);
  }
  equipment.forEach(joinAt);

  const list: Service[] = [];
  const indexOf = once((leader: number) => list.push(services[leader] as Service) - 1);
  return { ofLink: leaders.map((_, link) => indexOf(leaderOf(link))), list };
}

/** Plant makes none of these. */
const UTILITIES = ["GAS", "FUEL", "DOMESTICCOLDWATER", "SEWAGE", "RAINWATER"];

export function dutyInService(role: FlowRole, { carrier, kind }: Service): Duty {
  const duty = dutyIn(role, carrier);
  const makes = duty === "plant" || duty === "converter" || duty === "unit";
  return makes && kind && (kind === role.uses || UTILITIES.includes(kind)) ? "consumer" : duty;
}

/** Whether it starts at its consumers, as a drain or an extract does. */
export const isCollecting = ({ kind }: Service): boolean =>
  kind === "EXHAUST" || kind === "SEWAGE" || kind === "RAINWATER";
