import { append, unique } from "../../base/index.js";
import { ANY_WAY, type Flood, type FloodRules, type FlowGraph, IN, OUT, positionsAt } from "../graph/index.js";
import { dutyInService, type Service } from "./findServices.js";
import { areAlike, type Supply } from "./findSupplies.js";
import type { ServiceMap } from "./mapServices.js";

/** What an isolation takes out of a network. */
export interface Outage extends Pick<FloodRules, "closedLinks" | "statedOnly"> {
  nodes: number[];
  /** The circuits that are switched off at a board which itself stays live, as links. */
  circuits: number[];
  /** By node: 1 for a source, in place of those that the network has. */
  sources?: Uint8Array;
}

export interface Loss {
  /** In ascending order, and without the outage's own. */
  nodes: number[];
  /** The services that were judged. */
  services: number[];
}

/**
 * What some roots reach before an outage and not after, with what is out itself. All of that was reached through the
 * outage, so one flood of the service is enough.
 */
function cutOff(flood: Flood, roots: number[], out: Set<number>, { circuits }: Outage, rules: FloodRules): number[] {
  const { graph, seen } = flood;
  const closedLinks = circuits.length
    ? (rules.closedLinks?.slice() ?? new Uint8Array(graph.from.length))
    : rules.closedLinks;
  if (closedLinks) for (const link of circuits) closedLinks[link] = 1;
  for (const node of out) seen[node] = 1;
  flood.from(roots, { ...rules, closedLinks });
  const isRoot = new Set(roots);
  const passesOn = (node: number) => seen[node] === 1 && !out.has(node) && (isRoot.has(node) || !rules.stopsAt?.(node));
  const back = { ...rules, open: rules.open === ANY_WAY ? ANY_WAY : ANY_WAY ^ rules.open };
  const wasReached = (node: number) =>
    isRoot.has(node) ||
    positionsOf(graph, node).some((at) => flood.leads(at, back) && passesOn(graph.neighbours[at] as number));
  const starts = [...out, ...circuits.map((link) => graph.to[link] as number)].filter(wasReached);
  for (const node of out) seen[node] = 0;
  const lost = [...flood.from(starts, rules)];
  flood.clear();
  return lost;
}

/** `Flood.leads` decides on split links. */
const positionsOf = (graph: FlowGraph, node: number) => positionsAt(graph, node, 0);

function lostIn(
  flood: Flood,
  map: ServiceMap,
  index: number,
  roots: number[],
  out: Set<number>,
  outage: Outage,
): number[] {
  const { graph } = flood;
  const service = map.list[index] as Service;
  const { closedLinks, statedOnly } = outage;
  const rules = { closedLinks, statedOnly, only: { numbers: map.ofLink, number: index } };
  const isConsumer = (node: number) => dutyInService(map.roleOf(node), service) === "consumer";
  const unsupplied = cutOff(flood, roots, out, outage, { ...rules, open: OUT });
  const { sinks } = map.supplies[index] as Supply;
  if (!sinks.length) return unsupplied;
  // A radiator whose return is shut stays cold, and a grille whose extract is shut draws nothing.
  const blocked = cutOff(flood, sinks, out, outage, { ...rules, open: IN }).filter(isConsumer);
  if (!map.undirected.has(index)) return unsupplied.concat(blocked);
  // With no directions, its other pipe would seem to supply it. But a consumer with two pipes needs both.
  const anyWay = { ...rules, open: ANY_WAY };
  const neighboursOf = (node: number) =>
    positionsOf(graph, node).flatMap((at) => (flood.leads(at, anyWay) ? [graph.neighbours[at] as number] : []));
  const stranded = cutOff(flood, roots, out, outage, { ...anyWay, stopsAt: isConsumer })
    .flatMap((node) => (isConsumer(node) ? [] : neighboursOf(node)))
    .filter((node) => isConsumer(node) && neighboursOf(node).length === 2);
  return unsupplied.concat(blocked, stranded);
}

/** The services that a node has links in. */
export function servicesAt(
  flood: Flood,
  map: ServiceMap,
  node: number,
  rules: Omit<FloodRules, "open"> = {},
): number[] {
  const anyWay = { ...rules, open: ANY_WAY };
  const positions = positionsOf(flood.graph, node).filter((at) => flood.leads(at, anyWay));
  return unique(positions.map((at) => map.ofLink[flood.graph.incident[at] as number] as number));
}

/** Gives a service's roots. Among sources of the caller's own choice, one that has none is still fed by its relays. */
export function rootsAmong(
  flood: Flood,
  map: ServiceMap,
  sources: Uint8Array | undefined,
): (service: number) => number[] {
  if (!sources) return (service) => map.supplies[service]?.roots ?? [];
  const chosen = new Map<number, number[]>();
  for (let node = sources.indexOf(1); node >= 0; node = sources.indexOf(1, node + 1))
    for (const service of servicesAt(flood, map, node)) append(chosen, service, node);
  return (service) => chosen.get(service) ?? map.supplies[service]?.relays ?? [];
}

/** Judges each service by itself. A heat exchanger or a tank that loses one passes the loss on to those that it feeds. */
export function loseService(flood: Flood, map: ServiceMap, outage: Outage): Loss {
  const rootsOf = rootsAmong(flood, map, outage.sources);
  const outByService = new Map<number, Set<number>>();
  const outIn = (index: number) => outByService.get(index) ?? new Set<number>();
  for (const node of outage.nodes)
    for (const index of servicesAt(flood, map, node, outage)) outByService.set(index, outIn(index).add(node));
  const carrierOf = (index: number) => map.list[index]?.carrier ?? null;
  const lost = new Uint8Array(flood.graph.nodeCount);
  const waiting = new Set(outByService.keys());
  for (const index of waiting) {
    waiting.delete(index);
    const circuits = outage.circuits.filter((link) => map.ofLink[link] === index);
    for (const node of lostIn(flood, map, index, rootsOf(index), outIn(index), { ...outage, circuits })) {
      lost[node] = 1;
      for (const fed of map.relays.get(node) ?? []) {
        if (fed === index || outIn(fed).has(node) || !areAlike(carrierOf(index), carrierOf(fed))) continue;
        outByService.set(fed, outIn(fed).add(node));
        waiting.add(fed);
      }
    }
  }
  for (const node of outage.nodes) lost[node] = 0;
  const nodes: number[] = [];
  for (let node = lost.indexOf(1); node >= 0; node = lost.indexOf(1, node + 1)) nodes.push(node);
  return { nodes, services: [...outByService.keys()] };
}
