import { unique } from "../../base/index.js";
import type { FileEntity, FileFlowLink, FileOpenPort, Findings } from "../../model/index.js";
import { labelOf, orientPorts } from "../../model/index.js";
import { isWithin } from "./resolveStructure.js";

/** Ports may nest in ports. */
function elementOf(port: FileEntity): FileEntity | undefined {
  let owner = port.parent;
  while (owner?.kind === "Port") owner = owner.parent;
  return owner?.kind === "Element" ? owner : undefined;
}

const statedMedium = ({ systemType }: FileEntity) => (systemType === "USERDEFINED" ? undefined : systemType);

/** The kind of the systems that both are in, if they agree on one. Revit puts it in ObjectType. */
function sharedMedium(a: FileEntity, b: FileEntity): string | undefined {
  const systems = a.groups?.filter((group) => group.kind === "System" && b.groups?.includes(group)) ?? [];
  const kinds = unique(systems.map((system) => system.predefinedType ?? system.attributes?.ObjectType).filter(Boolean));
  return kinds.length === 1 ? String(kinds[0]) : undefined;
}

const portLabel = (port: FileEntity, element: FileEntity | undefined) =>
  `${labelOf(port)} ${element ? `of ${labelOf(element)}` : "(which belongs to no element)"}`;

/** The links between installed elements, and their ports that lead nowhere. */
export function findFlowLinks(
  entities: FileEntity[],
  findings: Findings,
): { flowLinks: FileFlowLink[]; openPorts: FileOpenPort[] } {
  const flowLinks: FileFlowLink[] = [];
  const openPorts: FileOpenPort[] = [];
  for (const port of entities) {
    if (port.kind !== "Port" || port.template) continue;
    const element = elementOf(port);
    const others = port.connectedTo?.filter((other) => !other.template) ?? [];
    // A port that leads only to one with no owner is as much an end of the network.
    if (!others.some(elementOf) && !port.ports) {
      const end = others.length ? "is connected only to a port that belongs to no element" : "is connected to nothing";
      if (element || !others.length) findings.add("OPEN_PORT", () => `${portLabel(port, element)} ${end}.`, port);
      if (element) openPorts.push({ port, element, medium: statedMedium(port) ?? sharedMedium(port, port) ?? null });
    }
    for (const other of others) {
      const otherElement = elementOf(other);
      if (other.ordinal < port.ordinal || !element || !otherElement) continue;
      if (element === otherElement) {
        findings.add("CYCLE", () => `${labelOf(element)} is connected to itself; that is no flow link.`, element);
        continue;
      }
      const { from: fromPort, to: toPort, direction } = orientPorts(port, other, (each) => each.flowDirection);
      const [from, to] = fromPort === port ? [element, otherElement] : [otherElement, element];
      const medium =
        statedMedium(fromPort) ??
        statedMedium(toPort) ??
        sharedMedium(fromPort, toPort) ??
        sharedMedium(from, to) ??
        null;
      flowLinks.push({ from, to, fromPort, toPort, direction, medium });
      if (direction === "CONFLICTING" && !isWithin(from, to) && !isWithin(to, from)) {
        const message = () =>
          `${portLabel(fromPort, from)} and ${portLabel(toPort, to)} are joined, but both are a ${fromPort.flowDirection}; expected a SOURCE and a SINK.`;
        findings.add("CONFLICTING_FLOW", message, from);
      }
    }
  }
  return { flowLinks, openPorts };
}
