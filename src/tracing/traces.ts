import { type EntityKey, InputError } from "../base/index.js";
import type { OpenPort, Reader } from "../building/index.js";
import { entityNamed, incoming, inIdOrder, isInferred, kindsIn, outgoing, viewFrom } from "../building/index.js";
import type { Direction, NetworkLink, Trace, ViewedNetwork, WalkRules } from "../network/index.js";
import { linkedNodesIn, linksNotCarrying, mediumTest, networkOf, pathTo, trace, walk } from "../network/index.js";
import type { EntityFilter } from "../search/index.js";
import type { Entity } from "../store/index.js";
import { entityInView, maskOfFilter, maskOfIds } from "./masks.js";

export interface TraceOptions {
  maxDepth?: number | null;
  system?: string | null;
  media?: string[] | null;
  stopAt?: EntityFilter | null;
  avoid?: string[] | null;
  crossUncertain?: boolean;
  inferred?: boolean;
}

export function checkDepth(maxDepth: number | null | undefined): void {
  if (maxDepth != null && maxDepth < 0) throw new InputError(`\`maxDepth\` cannot be negative; got ${maxDepth}.`);
}

/** The members of a system and of its subsystems, at any depth. */
async function membersOf(reader: Reader, system: Entity): Promise<EntityKey[]> {
  const kindOf = await kindsIn(reader, [reader.revisionOf(system.key)]);
  const found = new Set([system.key]);
  for (const key of found) {
    if (kindOf(key) !== "System") continue;
    for (const other of [...(await incoming(reader, key, "groups")), ...(await outgoing(reader, key, "parts"))])
      found.add(other);
  }
  return [...found];
}

async function rulesOf(
  reader: Reader,
  viewed: ViewedNetwork,
  direction: Direction,
  options: TraceOptions,
): Promise<WalkRules> {
  checkDepth(options.maxDepth);
  const { view, network } = viewed;
  const [avoid, stops, system] = await Promise.all([
    options.avoid ? maskOfIds(reader, viewed, options.avoid, "avoid") : undefined,
    options.stopAt ? maskOfFilter(reader, viewed, options.stopAt) : undefined,
    options.system == null ? undefined : entityInView(reader, view, options.system, "system", "System"),
  ]);
  const avoided = system
    ? network.maskOf(await membersOf(reader, system)).map((member, node) => (member ? (avoid?.[node] ?? 0) : 1))
    : avoid;
  const closedLinks = options.media ? linksNotCarrying(reader, viewed, options.media) : undefined;
  return {
    direction,
    crossUncertain: options.crossUncertain ?? true,
    maxDepth: options.maxDepth ?? undefined,
    avoided,
    stops,
    closedLinks,
  };
}

export interface ElementTrace extends ViewedNetwork {
  /** Tells this trace from others, for cursors. */
  name: unknown;
  trace: Trace;
  openPorts(): EntityKey[];
}

export async function traceFrom(
  reader: Reader,
  element: Entity,
  direction: Direction,
  options: TraceOptions,
): Promise<ElementTrace> {
  const viewed = await networkOf(reader, viewFrom(reader, element.key), options.inferred);
  const { network } = viewed;
  const rules = await rulesOf(reader, viewed, direction, options);
  // Each trace holds arrays as long as the network.
  reader.budget.chargeObjects(network.graph.nodeCount / 50);
  const starts = [network.nodeOf(element.key), ...(await linkedNodesIn(viewed)).partsOf(element.key)];
  await reader.budget.pace(network.graph.nodeCount);
  const found = trace(network.graph, starts, rules);
  const carries = mediumTest(viewed, options.media);
  const leadsOn = (port: OpenPort) =>
    direction === "CONNECTED" ||
    (port.direction === "SOURCE" || port.direction === "SINK"
      ? (port.direction === "SOURCE") === (direction === "DOWNSTREAM")
      : rules.crossUncertain);
  return {
    name: [element.key, direction, options],
    ...viewed,
    trace: found,
    openPorts: () =>
      network.links.openPorts
        .filter((port) => found.isPassed(network.nodeOf(port.element)) && leadsOn(port) && carries(port.medium))
        .map(({ key }) => key),
  };
}

/** The places that hold some elements, each once, in order of id. */
export async function placesHolding(
  reader: Reader,
  { view, network }: ViewedNetwork,
  nodes: Iterable<number>,
): Promise<EntityKey[]> {
  view.noticeIfUnsettled();
  const whereabouts = await view.whereabouts();
  await reader.budget.pace();
  const places = new Set<EntityKey>();
  for (const node of nodes) for (const place of whereabouts.holdersOf(network.keyOf(node))) places.add(place);
  return inIdOrder(reader, places);
}

export interface FlowPath {
  elementKeys: EntityKey[];
  links: NetworkLink[];
  certain: boolean;
}

export async function flowPath(
  reader: Reader,
  fromId: string,
  toId: string,
  direction: Direction,
  options: TraceOptions,
): Promise<FlowPath | null> {
  const from = await entityNamed(reader, fromId, "from", "Element");
  const viewed = await networkOf(reader, viewFrom(reader, from.key), options.inferred);
  const { network } = viewed;
  const [to, rules] = await Promise.all([
    entityInView(reader, viewed.view, toId, "to", "Element"),
    rulesOf(reader, viewed, direction, options),
  ]);
  await reader.budget.pace(network.graph.nodeCount);
  const path = pathTo(network.graph, walk(network.graph, [network.nodeOf(from.key)], rules), network.nodeOf(to.key));
  if (!path) return null;
  const links = path.links.map((index) => network.linkAt(index));
  return {
    elementKeys: path.nodes.map((node) => network.keyOf(node)),
    links,
    certain: links.every(
      (link) => !isInferred(link.basis) && (direction === "CONNECTED" || link.direction === "DIRECTED"),
    ),
  };
}
