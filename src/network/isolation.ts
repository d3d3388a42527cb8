import type { EntityKey } from "../base/index.js";
import { type Reader, viewFrom } from "../building/index.js";
import type { EntityFilter } from "../search/index.js";
import type { Entity } from "../store/index.js";
import { type Isolation, isolate, onlyFeeds } from "./isolate.js";
import { maskOfFilter, maskOfIds } from "./masks.js";
import { linksNotCarrying, mediumTest } from "./media.js";
import { networkOf, type ViewedNetwork } from "./Network.js";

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

export interface ElementIsolation extends ViewedNetwork {
  /** Tells this isolation from others, for cursors. */
  name: unknown;
  isolation: Isolation;
  affected(): number[] | null;
  openPorts(): EntityKey[];
}

const cachedMask = (reader: Reader, { view, network }: ViewedNetwork, name: string, make: () => Promise<Uint8Array>) =>
  reader.derive(`${name} ${view.key}`, async () => [await make(), network.graph.nodeCount]);

async function defaultSources(reader: Reader, viewed: ViewedNetwork): Promise<Uint8Array> {
  const [plant, conduits] = await Promise.all([
    maskOfFilter(reader, viewed, PLANT),
    maskOfFilter(reader, viewed, CONDUITS),
  ]);
  return plant.map((isPlant, node) => isPlant || Number(!conduits[node] && onlyFeeds(viewed.network.graph, node)));
}

export async function isolationOf(
  reader: Reader,
  element: Entity,
  options: IsolationOptions,
): Promise<ElementIsolation> {
  const viewed = await networkOf(reader, viewFrom(reader, element.key));
  const { network } = viewed;
  reader.spend(network.graph.nodeCount / 50);
  const [closable, stuck, sources] = await Promise.all([
    options.isolators
      ? maskOfFilter(reader, viewed, options.isolators)
      : cachedMask(reader, viewed, "isolators", () => maskOfFilter(reader, viewed, ISOLATORS)),
    options.unavailable ? maskOfIds(reader, viewed, options.unavailable, "unavailable") : undefined,
    options.sources
      ? maskOfFilter(reader, viewed, options.sources)
      : cachedMask(reader, viewed, "sources", () => defaultSources(reader, viewed)),
  ]);
  const carries = mediumTest(options.media);
  const isolation = isolate(network.graph, network.nodeOf(element.key), {
    isolators: stuck ? closable.map((is, node) => (stuck[node] ? 0 : is)) : closable,
    sources,
    closedLinks: options.media ? linksNotCarrying(reader, network, options.media) : undefined,
  });
  let affected: number[] | null | undefined;
  return {
    name: [element.key, options],
    ...viewed,
    isolation,
    affected() {
      affected ??= isolation.affected();
      return affected;
    },
    openPorts() {
      const enclosed = new Set(isolation.enclosed);
      return network.links.openPorts
        .filter((port) => enclosed.has(network.nodeOf(port.element)) && carries(port.medium))
        .map(({ key }) => key);
    },
  };
}
