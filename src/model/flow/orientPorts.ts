import type { FlowDirection } from "../entity.js";
import type { LinkDirection } from "../model.js";

const push = (direction?: FlowDirection) => (direction === "SOURCE" ? 1 : direction === "SINK" ? -1 : 0);

/** Exporters put the source first or last as they please, so only the two ports' own directions count. */
export function orientPorts<Port>(
  a: Port,
  b: Port,
  directionOf: (port: Port) => FlowDirection | undefined,
): { from: Port; to: Port; direction: LinkDirection } {
  const [first, second] = [push(directionOf(a)), push(directionOf(b))];
  const direction = first !== second ? "DIRECTED" : first ? "CONFLICTING" : "UNDIRECTED";
  return first >= second ? { from: a, to: b, direction } : { from: b, to: a, direction };
}
