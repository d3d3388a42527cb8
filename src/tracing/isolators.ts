import type { FlowLink, Reader } from "../building/index.js";
import { linksAt, type ViewedNetwork } from "../network/index.js";
import type { EntityFilter } from "../search/index.js";
import { maskOfFilter } from "./masks.js";

export const SHUT_OFF_CLASSES = ["IfcValve", "IfcDamper", "IfcSwitchingDevice", "IfcProtectiveDevice"];

/** What a person can shut or switch off: not what does so by itself. */
const ISOLATORS: EntityFilter = {
  classes: SHUT_OFF_CLASSES,
  not: {
    predefinedTypes: [
      "CHECK",
      "DOUBLECHECK",
      "PRESSURERELIEF",
      "PRESSUREREDUCING",
      "AIRRELEASE",
      "ANTIVACUUM",
      "STEAMTRAP",
      "BACKDRAFTDAMPER",
      "RELIEFDAMPER",
      "GRAVITYDAMPER",
      "GRAVITYRELIEFDAMPER",
      "BLASTDAMPER",
      "VARISTOR",
      "SPARKGAP",
      "VOLTAGELIMITER",
    ],
  },
};

export const isCircuitLink = ({ basis, circuit }: FlowLink): boolean => basis === "PROPERTIES" || circuit !== undefined;

/** A board that is known only by its circuits is switched off too, and a load at the end of one is not. */
export function defaultIsolators(reader: Reader, viewed: ViewedNetwork): Promise<Uint8Array> {
  const { network, key } = viewed;
  return reader.cache.get(`isolators ${key}`, async () => {
    const mask = await maskOfFilter(reader, viewed, ISOLATORS);
    const circuits = network.links.others.filter(isCircuitLink);
    for (const node of circuits.map(({ to }) => network.nodeOf(to)))
      if (linksAt(network.graph, node).length === 1) mask[node] = 0;
    for (const { from } of circuits) mask[network.nodeOf(from)] = 1;
    return [mask, mask.length];
  });
}
