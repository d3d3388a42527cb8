import { type EntityKey, unique } from "../base/index.js";
import { hasSettledModels, isInferred, outgoing, type Reader } from "../building/index.js";
import { isConduit, isPassage } from "../model/index.js";
import { INFERRED, positionsAt } from "./graph/index.js";
import { Isolation } from "./Isolation.js";
import { isCircuitLink, SHUT_OFF_CLASSES } from "./isolators.js";
import { nodesMatching } from "./masks.js";
import { unknownMediaAmong } from "./media.js";
import { linkedPartsOf } from "./networkOf.js";
import { dutyInService, rootsAmong, type Service, type Supply, servicesAt } from "./services/index.js";

export type IsolationDoubtCode =
  | "NOT_CONNECTED"
  | "UNKNOWN_MEDIUM"
  | "NOTHING_TO_SHUT"
  | "SOURCE_ENCLOSED"
  | "PASSED_OVER"
  | "OPEN_PORTS"
  | "NO_SOURCE"
  | "INFERRED"
  | "LOOSE_ENDS"
  | "SOURCE_GUESSED"
  | "KNOCK_ON"
  | "NOT_SETTLED";

export interface IsolationDoubt {
  code: IsolationDoubtCode;
  message: string;
  /** What it is about, in order of id. */
  keys: EntityKey[];
}

const MESSAGES = {
  NOT_CONNECTED: "This element has no link, so nothing is known of what feeds it or hangs on it.",
  NOTHING_TO_SHUT: "No valve, damper, switch or breaker that can be used is known on any way out of the enclosed part.",
  SOURCE_ENCLOSED: "These sources are still joined to it. Stop them too, or find an isolator that the model lacks.",
  PASSED_OVER:
    "These were not counted as isolators, because of their kind, such as check or air-release valve. If the model has that wrong, name them in `isolators`.",
  OPEN_PORTS: "These ports in the enclosed part lead nowhere in the model. On site, something may be joined to them.",
  NO_SOURCE:
    "No source is known for a service that it carries, so nor is who loses that service. Name one in `sources`.",
  INFERRED:
    "The answer rests on links that were inferred at these elements. Check them on site; `flowLinkAdd` confirms one, and `flowLinkRemove` rejects it.",
  LOOSE_ENDS: "The network stops at these pipes, ducts, cables or devices in the enclosed part. On site it goes on.",
  SOURCE_GUESSED:
    "Nothing marks a source, so these were taken for one. If that is wrong, name the right one in `sources`.",
  KNOCK_ON:
    "These lose one service, such as their power, and may then stop another. Who would lose that is not in `affected`.",
  NOT_SETTLED: "Links are still being worked out since the last import. Ask again once `Project.settled` is true.",
};

const linkCount = ({ setting }: Isolation, node: number) => positionsAt(setting.network.graph, node).length;

/** The elements that make the answer differ from what the stated links alone would give. */
function restingOnInference(isolation: Isolation): number[] {
  const { setting } = isolation;
  const { graph, links } = setting.network;
  if (!links.others.some(({ basis }) => isInferred(basis))) return [];
  const stated = new Isolation({ ...setting, statedOnly: true });
  const outOf = (each: Isolation) => [...each.enclosed, ...each.close, ...each.loss().nodes];
  const [out, statedOut] = [outOf(isolation), outOf(stated)];
  if (out.length === statedOut.length && out.every((node, index) => node === statedOut[index])) return [];
  const hasInferredLink = (node: number) =>
    positionsAt(graph, node).some((at) => (graph.ways[at] as number) & INFERRED);
  const all = unique([...out, ...statedOut]);
  return all.some(hasInferredLink) ? all.filter(hasInferredLink) : all;
}

/** Pumps, fans and plant that lose one service while another, which they drive, is not counted as lost. */
function knockedOn(isolation: Isolation): number[] {
  const { flood, setting } = isolation;
  const { map } = setting;
  const { nodes, services } = isolation.loss();
  return nodes.filter((node) => {
    const role = map.roleOf(node);
    if (role.duty === "consumer" || isConduit(role)) return false;
    const drives = (index: number) =>
      ["mover", "plant", "converter", "unit"].includes(dutyInService(role, map.list[index] as Service));
    return servicesAt(flood, map, node).some((index) => !services.includes(index) && drives(index));
  });
}

export async function doubtsAbout(reader: Reader, isolation: Isolation): Promise<IsolationDoubt[]> {
  const { setting, enclosed, close, flood } = isolation;
  const { network, map, element, starts, options, view, inferred } = setting;
  const doubts: IsolationDoubt[] = [];
  function doubt(code: keyof typeof MESSAGES, nodes: number[], message = MESSAGES[code]): void {
    const keys = unique(nodes)
      .sort((a, b) => a - b)
      .map((node) => network.keyOf(node));
    if (keys.length) doubts.push({ code, message, keys });
  }
  const isLinked = starts.some((node) => linkCount(isolation, node) > 0);
  const others = enclosed.filter((node) => !starts.includes(node));
  const [whole] = linkCount(isolation, element) ? [] : await outgoing(reader, network.keyOf(element), "parent");

  if (!isLinked) doubt("NOT_CONNECTED", [element]);
  else if (whole && !(await linkedPartsOf(reader, setting, network.keyOf(element))).length)
    doubt(
      "NOT_CONNECTED",
      [element],
      "This part has no link of its own, so its whole is isolated. It may have a supply of its own.",
    );
  for (const message of unknownMediaAmong(setting, options.media ?? []))
    doubts.push({ code: "UNKNOWN_MEDIUM", message, keys: [] });
  if (isLinked && !close.length) doubt("NOTHING_TO_SHUT", [element]);
  doubt(
    "SOURCE_ENCLOSED",
    others.filter((node) => isolation.isSource(node)),
  );

  const devices = others.filter((node) => map.roleOf(node).duty === "inline" && !setting.unavailable?.[node]);
  const isLoad = (node: number) => network.linksOf(network.keyOf(node)).every(isCircuitLink);
  doubt(
    "PASSED_OVER",
    (devices.length ? await nodesMatching(reader, setting, devices, { classes: SHUT_OFF_CLASSES }) : []).filter(
      (node) => !isLoad(node),
    ),
  );

  const openPorts = isolation.openPorts();
  if (openPorts.length) doubts.push({ code: "OPEN_PORTS", message: MESSAGES.OPEN_PORTS, keys: openPorts });
  const withOpenPort = new Set(network.links.openPorts.map((port) => network.nodeOf(port.element)));
  // A fitting with one link is a cap.
  const stopsShort = (node: number) => {
    const { duty } = map.roleOf(node);
    const links = positionsAt(network.graph, node).map((at) => network.graph.incident[at] as number);
    const passing = links.filter((link) =>
      isPassage(dutyInService(map.roleOf(node), map.list[map.ofLink[link] as number] as Service)),
    );
    const isShort = passing.length === 1 || (duty === "mover" && !passing.length && links.length > 0);
    const endsCircuit = () => map.roleOf(node).carrier === "CABLE" && isLoad(node);
    return isShort && duty !== "fitting" && !withOpenPort.has(node) && !endsCircuit();
  };
  doubt("LOOSE_ENDS", enclosed.filter(stopsShort));

  const { services } = isolation.loss();
  const rootsOf = rootsAmong(flood, map, setting.chosenSources);
  const isServed = (index: number) => rootsOf(index).length > 0 || (map.supplies[index] as Supply).sinks.length > 0;
  if (isolation.affected() === null || !services.every(isServed)) doubt("NO_SOURCE", [element]);
  doubt("SOURCE_GUESSED", [...isolation.guesses()]);
  doubt("KNOCK_ON", knockedOn(isolation));
  doubt("INFERRED", restingOnInference(isolation));
  if (inferred && !hasSettledModels(view.project))
    doubts.push({ code: "NOT_SETTLED", message: MESSAGES.NOT_SETTLED, keys: [] });
  return doubts;
}
