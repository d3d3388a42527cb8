import { InputError, keyOf, once, revisionKeyOf } from "../base/index.js";
import {
  acrossRevisions,
  type Entity,
  entityNamed,
  incoming,
  inIdOrder,
  kindsIn,
  outgoing,
  placesOf,
  type Reader,
} from "../building/index.js";
import { type EntityFilter, isEverything, match, selectionOf } from "../search/index.js";
import { type FlowLink, type Network, networkOf, type OpenPort } from "./Network.js";
import { type Trace, trace } from "./trace.js";
import { type Direction, pathTo, type WalkRules, walk } from "./walk.js";

export interface TraceOptions {
  maxDepth?: number | null;
  system?: string | null;
  media?: string[] | null;
  stopAt?: EntityFilter | null;
  avoid?: string[] | null;
  crossUncertain?: boolean;
}

export function checkDepth(maxDepth: number | null | undefined): void {
  if (maxDepth != null && maxDepth < 0) throw new InputError(`\`maxDepth\` cannot be negative; got ${maxDepth}.`);
}

/** A link whose medium is unknown may carry any. */
export function mediumTest(media: string[] | null | undefined): (medium: string | null) => boolean {
  const wanted = new Set(media?.map((medium) => medium.toUpperCase()));
  return media ? once((medium: string | null) => medium === null || wanted.has(medium.toUpperCase())) : () => true;
}

export async function maskOfFilter(reader: Reader, network: Network, filter: EntityFilter): Promise<Uint8Array> {
  return network.maskOf((await match(reader, network.view.revisions, selectionOf(reader, filter).filter)).keys);
}

/** An id with no revision means the entity as the network's revision of its model has it. */
function entityIn(
  reader: Reader,
  network: Network,
  id: string,
  field: string,
  kind: "Element" | "System",
): Promise<Entity> {
  const revision = network.view.revisions.find(({ modelId }) => id.startsWith(`${modelId}/`));
  const earlier = revision && revision !== reader.current(revision.modelId) && !id.includes("@");
  return entityNamed(reader, earlier ? `${id}@${revision.number}` : id, field, kind);
}

export async function maskOfIds(reader: Reader, network: Network, ids: string[], field: string): Promise<Uint8Array> {
  const elements = await Promise.all(ids.map((id) => entityIn(reader, network, id, field, "Element")));
  return network.maskOf(elements.map(({ key }) => key));
}

/** The members of a system and of its subsystems, at any depth. */
async function membersOf(reader: Reader, system: Entity): Promise<number[]> {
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
  network: Network,
  direction: Direction,
  options: TraceOptions,
): Promise<WalkRules> {
  checkDepth(options.maxDepth);
  const [avoid, stops, system] = await Promise.all([
    options.avoid ? maskOfIds(reader, network, options.avoid, "avoid") : undefined,
    options.stopAt ? maskOfFilter(reader, network, options.stopAt) : undefined,
    options.system == null ? undefined : entityIn(reader, network, options.system, "system", "System"),
  ]);
  const avoided = system
    ? network.maskOf(await membersOf(reader, system)).map((member, node) => (member ? (avoid?.[node] ?? 0) : 1))
    : avoid;
  const closedLinks = options.media ? network.linksNotCarrying(mediumTest(options.media)) : undefined;
  return {
    direction,
    crossUncertain: options.crossUncertain ?? true,
    maxDepth: options.maxDepth ?? undefined,
    avoided,
    stops,
    closedLinks,
  };
}

export interface ElementTrace {
  /** Tells this trace from others, for cursors. */
  name: unknown;
  network: Network;
  trace: Trace;
  openPorts(): number[];
}

export async function traceFrom(
  reader: Reader,
  element: Entity,
  direction: Direction,
  options: TraceOptions,
): Promise<ElementTrace> {
  const network = await networkOf(reader, element.key);
  const rules = await rulesOf(reader, network, direction, options);
  // Each trace holds arrays as long as the network.
  reader.spend(network.graph.nodeCount / 50);
  const found = trace(network.graph, network.nodeOf(element.key), rules);
  const carries = mediumTest(options.media);
  const leadsOn = (port: OpenPort) =>
    direction === "CONNECTED" ||
    (port.direction === "SOURCE" || port.direction === "SINK"
      ? (port.direction === "SOURCE") === (direction === "DOWNSTREAM")
      : rules.crossUncertain);
  return {
    name: [network.view.key, element.key, direction, options],
    network,
    trace: found,
    openPorts: () =>
      network.openPorts
        .filter((port) => found.isPassed(port.node) && leadsOn(port) && carries(port.medium))
        .map(({ key }) => key),
  };
}

/** A shared element passes if any model's copy does. */
export async function nodesMatching<Nodes extends Int32Array | number[]>(
  reader: Reader,
  network: Network,
  nodes: Nodes,
  filter: EntityFilter | null | undefined,
): Promise<Nodes> {
  if (!filter || isEverything(selectionOf(reader, filter).filter)) return nodes;
  const mask = await maskOfFilter(reader, network, filter);
  return nodes.filter((node) => mask[node] === 1) as Nodes;
}

/** The places that hold some elements, each once, in order of id. */
export async function containersOf(reader: Reader, network: Network, nodes: Iterable<number>): Promise<number[]> {
  const { revisions } = network.view;
  const containerAt = await acrossRevisions(revisions, async (revision) => {
    const column = await reader.blob(revision, "container");
    return (ordinal) => column[ordinal] as number;
  });
  const containers = new Set<number>();
  for (const node of nodes) {
    for (const key of network.copiesOf(node))
      if (containerAt(key) >= 0) containers.add(keyOf(revisionKeyOf(key), containerAt(key)));
  }
  const seenFrom = revisions.find((revision) => revision !== reader.current(revision.modelId)) ?? revisions[0];
  const places = seenFrom && (await placesOf(reader, seenFrom));
  return inIdOrder(reader, new Set([...containers].map((key) => places?.placeOf(key) ?? key)));
}

export interface FlowPath {
  elementKeys: number[];
  links: FlowLink[];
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
  const network = await networkOf(reader, from.key);
  const [to, rules] = await Promise.all([
    entityIn(reader, network, toId, "to", "Element"),
    rulesOf(reader, network, direction, options),
  ]);
  const path = pathTo(network.graph, walk(network.graph, [network.nodeOf(from.key)], rules), network.nodeOf(to.key));
  if (!path) return null;
  const links = path.links.map((index) => network.link(index));
  return {
    elementKeys: path.nodes.map((node) => network.keyOf(node)),
    links,
    certain: direction === "CONNECTED" || links.every((link) => link.direction === "DIRECTED"),
  };
}
