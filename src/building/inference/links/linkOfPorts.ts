import { type FactBasis, orientPorts } from "../../../model/index.js";
import type { FlowLink, OpenPort } from "../../FlowLinks.js";

/** As a file's own link between them would be. */
export function linkOfPorts(a: OpenPort, b: OpenPort, basis: FactBasis): FlowLink {
  const { from, to, direction } = orientPorts(a, b, (port) => port.direction);
  const medium = from.medium ?? to.medium;
  return { from: from.element, to: to.element, fromPort: from.key, toPort: to.key, direction, medium, basis };
}
