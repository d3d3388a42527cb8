import type { Entity, Reader } from "../building/index.js";
import type { EntityFilter } from "../search/index.js";
import { type Isolation, isolate, onlyFeeds } from "./isolate.js";
import { type Network, networkOf } from "./Network.js";
import { maskOfFilter, maskOfIds, mediumTest } from "./traces.js";

export interface IsolationOptions {
  media?: string[] | null;
  isolators?: EntityFilter | null;
  unavailable?: string[] | null;
  sources?: EntityFilter | null;
}

/** What a person can close: not what opens and shuts by itself. */
const ISOLATORS: EntityFilter = {
  classes: ["IfcValve", "IfcDamper", "IfcSwitchingDevice", "IfcProtectiveDevice"],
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
const PLANT: EntityFilter = { classes: ["IfcBoiler", "IfcChiller", "IfcCoolingTower", "IfcElectricGenerator"] };
/** A pipe that only leads out is where the model ends, not where supply starts. */
const CONDUITS: EntityFilter = { classes: ["IfcFlowSegment", "IfcFlowFitting"] };

export interface ElementIsolation {
  /** Tells this isolation from others, for cursors. */
  name: unknown;
  network: Network;
  isolation: Isolation;
  affected(): number[] | null;
  openPorts(): number[];
}

const cachedMask = (reader: Reader, network: Network, name: string, make: () => Promise<Uint8Array>) =>
  reader.derive(`${name} ${network.view.key}`, async () => [await make(), network.graph.nodeCount]);

async function defaultSources(reader: Reader, network: Network): Promise<Uint8Array> {
  const [plant, conduits] = await Promise.all([
    maskOfFilter(reader, network, PLANT),
    maskOfFilter(reader, network, CONDUITS),
  ]);
  return plant.map((isPlant, node) => isPlant || Number(!conduits[node] && onlyFeeds(network.graph, node)));
}

export async function isolationOf(
  reader: Reader,
  element: Entity,
  options: IsolationOptions,
): Promise<ElementIsolation> {
  const network = await networkOf(reader, element.key);
  reader.spend(network.graph.nodeCount / 50);
  const [closable, stuck, sources] = await Promise.all([
    options.isolators
      ? maskOfFilter(reader, network, options.isolators)
      : cachedMask(reader, network, "isolators", () => maskOfFilter(reader, network, ISOLATORS)),
    options.unavailable ? maskOfIds(reader, network, options.unavailable, "unavailable") : undefined,
    options.sources
      ? maskOfFilter(reader, network, options.sources)
      : cachedMask(reader, network, "sources", () => defaultSources(reader, network)),
  ]);
  const carries = mediumTest(options.media);
  const isolation = isolate(network.graph, network.nodeOf(element.key), {
    isolators: stuck ? closable.map((is, node) => (stuck[node] ? 0 : is)) : closable,
    sources,
    closedLinks: options.media ? network.linksNotCarrying(carries) : undefined,
  });
  let affected: number[] | null | undefined;
  return {
    name: [network.view.key, element.key, options],
    network,
    isolation,
    affected() {
      affected ??= isolation.affected();
      return affected;
    },
    openPorts() {
      const enclosed = new Set(isolation.enclosed);
      return network.openPorts.filter((port) => enclosed.has(port.node) && carries(port.medium)).map(({ key }) => key);
    },
  };
}
