import { append, type EntityKey, entityKeyOf, groupBy, isPresent, ordinalOf } from "../../../base/index.js";
import type { FactBasis } from "../../../model/index.js";
import type { Revision } from "../../../store/index.js";
import { keysOfRevision } from "../../entityColumns.js";
import type { FlowLink, OpenPort } from "../../FlowLinks.js";
import type { FoundLinks } from "../../foundLinks.js";
import { linkOfPorts } from "./linkOfPorts.js";
import { loadOwners, relationshipsIn } from "./relationshipsIn.js";
import type { Survey } from "./Survey.js";

export type Splitting = Pick<FoundLinks, "links" | "splits">;

/** The two links that put an element into another's way. */
export function linksByWayOf(between: EntityKey, link: FlowLink, basis: FactBasis): FlowLink[] {
  const { from, to, fromPort, toPort, medium } = link;
  const direction = link.direction === "DIRECTED" ? "DIRECTED" : "UNDIRECTED";
  return [
    { from, to: between, fromPort, direction, medium, basis },
    { from: between, to, toPort, direction, medium, basis },
  ];
}

/** The ways in which IFC joins a network, other than a port of one element to a port of another. */
export async function findStatedJoins(survey: Survey, revision: Revision, stated: FlowLink[]): Promise<Splitting> {
  const { reader, roleOf, joins } = survey;
  const found: Splitting = { links: [], splits: [] };
  const ownerOf = await loadOwners(reader, revision);
  function add(link: FlowLink): void {
    if (joins.has(link.from, link.to)) return;
    joins.add(link);
    found.links.push(link);
  }
  function chain(elements: EntityKey[]): void {
    elements.slice(1).forEach((to, index) => {
      add({ from: elements[index] as EntityKey, to, direction: "UNDIRECTED", medium: null, basis: "FILE" });
    });
  }

  // A connection may be made by a pipe or a cable that has no ports of its own.
  let byPort: Map<EntityKey | undefined, FlowLink[]> | undefined;
  for await (const side of relationshipsIn(reader, revision, "IfcRelConnectsPorts", "RealizingElement")) {
    byPort ??= groupBy(stated, ({ fromPort }) => fromPort);
    const ports = [...side("RelatingPort"), ...side("RelatedPort")];
    const link = ports
      .flatMap((port) => byPort?.get(port) ?? [])
      .find(({ toPort }) => toPort && ports.includes(toPort));
    const between = side("RealizingElement").map(ownerOf).find(isPresent);
    if (!link || !between || joins.has(between, link.from) || joins.has(between, link.to)) continue;
    linksByWayOf(between, link, "FILE").forEach(add);
    found.splits.push([link.from, link.to, between]);
  }

  // Walls are joined this way too, and so is a pipe to its hanger.
  const carriesFlow = (key: EntityKey) => !["none", "proxy"].includes(roleOf(key).duty);
  for await (const side of relationshipsIn(reader, revision, "IfcRelConnectsElements")) {
    const [[a], [b]] = [side("RelatingElement"), side("RelatedElement")];
    if (a && b && carriesFlow(a) && carriesFlow(b)) chain([a, ...side("RealizingElements").filter(carriesFlow), b]);
  }

  // One port may belong to two elements.
  const holders = new Map<number, EntityKey[]>();
  const portsOf = await reader.columns.get(revision, "ports");
  for (const key of await keysOfRevision(reader, revision)) {
    const ports = portsOf[ordinalOf(key)];
    if (ports && ownerOf(key) === key) for (const port of ports) append(holders, port, key);
  }
  for (const [port, [from, to]] of holders) {
    const fromPort = entityKeyOf(revision.key, port);
    if (from && to) add({ from, to, fromPort, toPort: fromPort, direction: "UNDIRECTED", medium: null, basis: "FILE" });
  }

  // A port of no element may stand between two others.
  const open = new Map(survey.openPorts.map((port) => [port.key, port]));
  const byJunction = new Map<EntityKey, OpenPort[]>();
  if (open.size)
    for await (const side of relationshipsIn(reader, revision, "IfcRelConnectsPorts")) {
      const ports = [...side("RelatingPort"), ...side("RelatedPort")];
      const junction = ports.find((port) => !ownerOf(port));
      const end = ports.map((port) => open.get(port)).find(isPresent);
      if (junction && end) append(byJunction, junction, end);
    }
  for (const [a, b] of byJunction.values()) if (a && b) add(linkOfPorts(a, b, "FILE"));
  return found;
}
