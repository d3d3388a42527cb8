import { unique } from "../../base/index.js";
import { type Duty, type FlowCarrier, isConduit, isPassage } from "../../model/index.js";
import { IN, otherEnd, positionsAt, UNSTATED } from "../graph/index.js";
import type { Directions } from "./Directions.js";
import { dutyInService, isCollecting, type LinkServices, type NetworkFacts, type Service } from "./findServices.js";

/** Where one service comes from, and where it goes. All are nodes. */
export interface Supply {
  /** Where the flow starts. */
  roots: number[];
  /** What a user would call its sources, and those that were taken for one on little evidence. */
  sources: number[];
  guesses: number[];
  /** What its consumers must be able to flow back or away to; empty where they need not. */
  sinks: number[];
  /** Those of `roots` that only hand on what another service brings them. */
  relays: number[];
}

/** An element that is more to a service than a length of pipe, with the counts of its links in that service. */
interface Member {
  node: number;
  duty: Duty;
  ins: number;
  outs: number;
  unknowns: number;
  /** Whether all its links, in any service, are stated to lead out. */
  onlyFeeds: boolean;
  /** The carriers of its other services. */
  others: (FlowCarrier | null)[];
}

/** Of more pieces of unitary equipment than this in one loop, most are rooms' units. */
const MAX_UNITS = 2;

function membersByService(
  { graph, roleOf }: NetworkFacts,
  { list, ofLink }: LinkServices,
  directions: Directions,
): Member[][] {
  const members = list.map((): Member[] => []);
  const { offsets, incident } = graph;
  for (let node = 0; node < graph.nodeCount; node++) {
    const start = offsets[node] as number;
    const count = (offsets[node + 1] as number) - start;
    if (count === 0) continue;
    const role = roleOf(node);
    const [first, second] = [incident[start] as number, incident[start + 1] as number];
    const justPasses =
      count === 2 &&
      ofLink[first] === ofLink[second] &&
      directions.outOf(node, first) === -directions.outOf(node, second);
    if (justPasses && isConduit(role)) continue;
    const byService = directions.linksOf(node);
    const onlyFeeds = positionsAt(graph, node).every((at) => ((graph.ways[at] as number) & (UNSTATED | IN)) === 0);
    for (const [index, links] of byService) {
      const counted = (way: number) => links.filter((link) => directions.outOf(node, link) === way).length;
      const duty = dutyInService(role, list[index] as Service);
      const isFedTransformer = duty === "converter" && role.carrier === "CABLE" && counted(-1) > 0;
      members[index]?.push({
        node,
        duty: isFedTransformer ? "relay" : duty,
        ins: counted(-1),
        outs: counted(1),
        unknowns: counted(0),
        onlyFeeds,
        others: [...byService.keys()].flatMap((other) => (other === index ? [] : [list[other]?.carrier ?? null])),
      });
    }
  }
  return members;
}

const nodesOf = (members: Member[]) => members.map(({ node }) => node);
const canFeed = ({ outs, unknowns }: Member) => outs + unknowns > 0;
const isPipework = ({ duty }: Member) => duty === "segment" || duty === "fitting";

/** Whether one service can be handed on as another: water as water, but not power as air. */
export const areAlike = (a: FlowCarrier | null, b: FlowCarrier | null): boolean =>
  a === b || (a !== "CABLE" && b !== "CABLE" && (!a || !b));

const hasLikeService = ({ others }: Member, { carrier }: Service) => others.some((other) => areAlike(other, carrier));

interface Choice {
  roots: Member[];
  sources?: Member[];
  isGuessed?: boolean;
}

/** The surest kind of source that a service has. */
function chooseSources(service: Service, members: Member[], downstreamOf: (nodes: number[]) => Set<number>): Choice {
  const feeding = members.filter(canFeed);
  const withDuty = (...duties: Duty[]) => feeding.filter(({ duty }) => duties.includes(duty));
  const feeders = feeding.filter((member) => member.onlyFeeds && !isPipework(member) && member.duty !== "vessel");
  // Beside real plant, a radiator or a valve that only leads out has just lost a link.
  const stores = feeders.filter(({ duty }) => !isPassage(duty) && duty !== "consumer");

  const plant = withDuty("plant", "converter");
  if (plant.length) return { roots: unique([...plant, ...stores]) };
  const allUnits = withDuty("unit");
  const withoutDucts = allUnits.filter(({ others }) => !others.includes("DUCT"));
  const units = withoutDucts.length ? withoutDucts : allUnits;
  if (units.length && units.length <= MAX_UNITS)
    return { roots: unique([...units, ...stores]), isGuessed: units.length > 1 };

  const inlets = feeding.filter(
    (member) => member.ins + member.unknowns === 0 && isPassage(member.duty) && !feeders.includes(member),
  );
  const entries = [...feeders, ...inlets];
  const relays = withDuty("relay");
  const fed = relays.length ? downstreamOf(nodesOf(entries)) : new Set();
  const unfed = relays.filter(({ node }) => !fed.has(node));
  const topmost = unfed.some(({ ins }) => !ins) ? unfed.filter(({ ins }) => !ins) : unfed;
  if (entries.length || topmost.length) {
    const roots = [...entries, ...topmost];
    const sources = [[...feeders, ...topmost], relays].find(({ length }) => length);
    const isAmbiguous = topmost.length > 1 && topmost.some(({ ins, unknowns }) => ins + unknowns > 0);
    // Where a medium only changes its name, the source is that of the one before.
    const ends = inlets.filter((inlet) => !hasLikeService(inlet, service));
    return { roots, sources: sources ?? ends, isGuessed: isAmbiguous || !sources };
  }

  const changeovers = feeding.filter((member) => member.duty !== "consumer" && hasLikeService(member, service));
  if (changeovers.length)
    return { roots: changeovers, sources: changeovers.filter(({ duty }) => !isPassage(duty)), isGuessed: true };
  const unknown = withDuty("unclassed", "proxy").filter(({ ins, outs, unknowns }) => ins + outs + unknowns > 1);
  if (unknown.length === 1) return { roots: unknown, isGuessed: true };
  const movers = withDuty("mover");
  if (!movers.length && isCollecting(service)) return { roots: withDuty("consumer"), isGuessed: true };
  return { roots: movers, isGuessed: movers.length > 1 || service.carrier !== "DUCT" };
}

export function findSupplies(facts: NetworkFacts, services: LinkServices, directions: Directions): Supply[] {
  const { graph } = facts;
  return membersByService(facts, services, directions).map((members, index) => {
    const service = services.list[index] as Service;
    function downstreamOf(nodes: number[]): Set<number> {
      const reached = new Set(nodes);
      for (const node of reached)
        for (const link of directions.linksOf(node).get(index) ?? [])
          if (directions.outOf(node, link) >= 0) reached.add(otherEnd(graph, link, node));
      return reached;
    }
    const { roots, sources = roots, isGuessed = false } = chooseSources(service, members, downstreamOf);
    // A loop returns to its plant. Drains and extracts start at their consumers, and lead to where the model ends.
    const plant = members.filter(({ duty }) => duty === "plant" || duty === "converter");
    const returns = unique([
      ...plant,
      ...roots.filter(({ duty, ins, unknowns }) => duty !== "consumer" && ins + unknowns > 0),
    ]);
    const collects = roots.some(({ duty }) => duty === "consumer");
    const isOutlet = (member: Member) =>
      !canFeed(member) || (isPassage(member.duty) && member.ins + member.outs + member.unknowns === 1 && !member.outs);
    const sinks = returns.length || !collects ? returns : members.filter(isOutlet);
    const needsSinks =
      service.carrier !== "CABLE" && members.some((member) => member.duty === "consumer" && canFeed(member));
    const isSure = (member: Member) => !isGuessed || (member.onlyFeeds && !isPipework(member));
    return {
      roots: nodesOf(roots),
      sources: nodesOf(unique([...sources.filter(isSure), ...plant.filter(({ duty }) => duty === "plant")])),
      guesses: nodesOf(sources.filter((member) => !isSure(member))),
      sinks: needsSinks ? nodesOf(sinks) : [],
      relays: nodesOf(roots.filter((root) => root.duty !== "plant" && hasLikeService(root, service))),
    };
  });
}
