import { append } from "../base/index.js";
import type { FlowLink, ProjectView, Reader } from "../building/index.js";
import { flowRolesIn, hasSettledModels, isShown, portCarriersIn, ranksIn, viewFrom } from "../building/index.js";
import { type FlowCarrier, type FlowRole, meaningOfMedium, NO_FLOW_ROLE } from "../model/index.js";
import { DIRECTED, linksAt, otherEnd } from "./graph/index.js";
import { Network } from "./Network.js";
import { mapServices, type NetworkFacts, type ServiceMap } from "./services/index.js";

/** A network as one request works on it. The network is shared between requests; the view holds this one's reader. */
export interface ViewedNetwork {
  view: ProjectView;
  network: Network;
  /** Whether it holds more than links from port to port and those that people added. */
  inferred: boolean;
  /** Names it, for the caches. */
  key: string;
  services(): Promise<ServiceMap>;
}

const weightOf = ({ graph, links }: Network) => graph.nodeCount * 4 + (links.count + links.openPorts.length) * 80;

async function factsOf(reader: Reader, view: ProjectView, network: Network): Promise<NetworkFacts> {
  const { graph, links, media, mediumIndexes } = network;
  const [roleOfKey, carrierOf] = await Promise.all([
    flowRolesIn(reader, view.revisions),
    portCarriersIn(reader, view.revisions),
  ]);
  const roles = new Array<FlowRole>(graph.nodeCount).fill(NO_FLOW_ROLE);
  for (const ends of [graph.from, graph.to])
    for (const node of ends) if (roles[node] === NO_FLOW_ROLE) roles[node] = roleOfKey(network.keyOf(node));
  await reader.budget.pace();
  const meanings = media.map((medium) => (medium === null ? undefined : meaningOfMedium(medium)));
  const openPorts: NetworkFacts["openPorts"] = new Map();
  for (const { element, direction } of links.openPorts) append(openPorts, network.nodeOf(element), direction);
  return {
    graph,
    openPorts,
    roleOf: (node) => roles[node] as FlowRole,
    meaningOf: (link) => meanings[mediumIndexes[link] as number],
    portCarrierOf(link) {
      const { fromPort, toPort } = links.at(link);
      return (fromPort && carrierOf(fromPort)) || (toPort && carrierOf(toPort)) || null;
    },
  };
}

/** It is built once for each state of the project. Its services are worked out only when something needs them. */
export async function networkOf(reader: Reader, view: ProjectView, inferred = true): Promise<ViewedNetwork> {
  if (inferred && !hasSettledModels(view.project)) view.noticeIfUnsettled();
  const key = `${view.key} ${inferred}`;
  const { plain, isAllDirected } = await reader.cache.get(`network ${key}`, async () => {
    const [links, shared] = await Promise.all([inferred ? view.links() : view.statedLinks(), view.sharedElements()]);
    await reader.budget.pace();
    const made = new Network(await ranksIn(reader, view.revisions), links, shared);
    return [{ plain: made, isAllDirected: made.graph.flags.every((flags) => flags & DIRECTED) }, weightOf(made)];
  });
  const services = () =>
    reader.cache.get(`services ${key}`, async () => [
      mapServices(await factsOf(reader, view, plain), inferred),
      plain.graph.nodeCount * 10 + plain.links.count * 10,
    ]);
  const network =
    !inferred || isAllDirected
      ? plain
      : await reader.cache.get(`directed network ${key}`, async () => [
          plain.directedBy((await services()).senses),
          weightOf(plain),
        ]);
  return { view, network, inferred, key, services };
}

/** What a link's ports or elements say, or else those that it hangs together with. */
export async function carrierOfLink(reader: Reader, link: FlowLink): Promise<FlowCarrier | null> {
  // Either end may be the one in an earlier revision.
  const end = isShown(reader.revisionOf(link.from)) ? link.to : link.from;
  const { network, services } = await networkOf(reader, viewFrom(reader, end));
  const [a, b] = [network.nodeOf(link.from), network.nodeOf(link.to)];
  const [few] = [linksAt(network.graph, a), linksAt(network.graph, b)].sort((x, y) => x.length - y.length);
  const between = [...(few ?? [])].filter(
    (index) => otherEnd(network.graph, index, a) === b && otherEnd(network.graph, index, b) === a,
  );
  const isIt = (other: FlowLink) => other.fromPort === link.fromPort || other.toPort === link.fromPort;
  const index = between.find((each) => isIt(network.links.at(each))) ?? between[0];
  const { list, ofLink } = await services();
  return index === undefined ? null : (list[ofLink[index] as number]?.carrier ?? null);
}
