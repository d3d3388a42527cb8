import { append } from "../../base/index.js";
import type { FlowRole } from "../../model/index.js";
import { Directions } from "./Directions.js";
import { directBranches } from "./directBranches.js";
import { dutyInService, findServices, type LinkServices, type NetworkFacts, type Service } from "./findServices.js";
import { findSupplies, type Supply } from "./findSupplies.js";

export interface ServiceMap extends LinkServices {
  /** By service. */
  supplies: Supply[];
  /** By node: 1 for a source of any service, guesses aside. */
  sources: Uint8Array;
  /** By link: 1 where the flow runs from `from` to `to`, -1 the other way, and 0 where that is not known. */
  senses: Int8Array;
  /** By node: the services that it only hands on. */
  relays: Map<number, number[]>;
  /** The services with a link whose way is not known. */
  undirected: Set<number>;
  roleOf(node: number): FlowRole;
  openPorts: NetworkFacts["openPorts"];
}

/** Sources show in the directions, and further directions follow from the sources. */
export function mapServices(facts: NetworkFacts, infersDirections: boolean): ServiceMap {
  const { graph, roleOf, openPorts } = facts;
  const services = findServices(facts);
  const directions = new Directions(facts, services);
  const { senses } = directions;
  const undirectedNow = () => new Set(services.ofLink.filter((_, link) => senses[link] === 0));
  if (infersDirections) directions.balance();
  const supplies = findSupplies(facts, services, directions);
  if (infersDirections) {
    for (const index of undirectedNow()) {
      const {
        roots: [root, another],
        guesses,
      } = supplies[index] as Supply;
      if (root === undefined || another !== undefined || guesses.length) continue;
      const service = services.list[index] as Service;
      if (dutyInService(roleOf(root), service) !== "consumer") directBranches(facts, service, index, root, directions);
    }
    directions.balance();
  }
  const sources = new Uint8Array(graph.nodeCount);
  for (const supply of supplies) for (const node of supply.sources) sources[node] = 1;
  const relays = new Map<number, number[]>();
  for (const [index, supply] of supplies.entries()) for (const node of supply.relays) append(relays, node, index);
  return { ...services, supplies, sources, relays, senses, undirected: undirectedNow(), roleOf, openPorts };
}
