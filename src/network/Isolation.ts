import { compareNaturally, type EntityKey, isPresent, unique } from "../base/index.js";
import type { EntityFilter } from "../search/index.js";
import { ANY_WAY, enclose, Flood, linksAt, positionsAt } from "./graph/index.js";
import { mediumTest } from "./media.js";
import type { ViewedNetwork } from "./networkOf.js";
import { type Loss, loseService, type Outage, type ServiceMap, servicesAt } from "./services/index.js";

export interface IsolationOptions {
  media?: string[] | null;
  isolators?: EntityFilter | null;
  unavailable?: string[] | null;
  sources?: EntityFilter | null;
  inferred?: boolean;
}

/** What an isolation works with. Masks are by node, but `closedLinks` by link. */
export interface IsolationSetting extends ViewedNetwork {
  options: IsolationOptions;
  element: number;
  /** The element, and the parts or the whole that it is joined by. */
  starts: number[];
  map: ServiceMap;
  isolators: Uint8Array;
  unavailable?: Uint8Array;
  chosenSources?: Uint8Array;
  closedLinks?: Uint8Array;
  statedOnly?: boolean;
}

export interface IsolationStep {
  node: number;
  action: "SHUT" | "SWITCH_OFF";
  /** Empty unless it is a board on which these are enough. */
  circuits: string[];
}

/** Lists of nodes are in ascending order. What walks the whole network is worked out on demand. */
export class Isolation {
  readonly close: number[];
  readonly enclosed: number[];
  readonly flood: Flood;
  private readonly isEnclosed: Set<number>;
  private knownSources: number[] | undefined;
  private knownGuesses: Set<number> | undefined;
  private knownLoss: Loss | undefined;

  constructor(readonly setting: IsolationSetting) {
    const { network, starts, isolators, closedLinks, statedOnly } = setting;
    this.flood = new Flood(network.graph);
    const { close, enclosed } = enclose(this.flood, starts, isolators, { closedLinks, statedOnly });
    this.close = close;
    this.enclosed = enclosed;
    this.isEnclosed = new Set(enclosed);
  }

  /** The links from an isolator into what is enclosed. */
  private linksInFrom(node: number): number[] {
    const { network, closedLinks } = this.setting;
    const { graph } = network;
    return positionsAt(graph, node)
      .filter((at) => this.isEnclosed.has(graph.neighbours[at] as number))
      .map((at) => graph.incident[at] as number)
      .filter((link) => !closedLinks?.[link]);
  }

  /** The circuits to switch off at a board, if the enclosed part hangs on nothing else there. */
  private circuitsAt(node: number): string[] {
    const { network, map } = this.setting;
    const circuitOf = (link: number) =>
      network.graph.from[link] === node ? network.links.at(link).circuit : undefined;
    const circuits = unique(this.linksInFrom(node).map(circuitOf));
    const isBreaker =
      map.roleOf(node).duty === "inline" &&
      unique([...linksAt(network.graph, node)].map(circuitOf).filter(isPresent)).length < 2;
    return circuits.every(isPresent) && !isBreaker ? circuits.sort(compareNaturally) : [];
  }

  steps(): IsolationStep[] {
    const { map } = this.setting;
    return this.close.map((node) => {
      const { carrier } = map.roleOf(node);
      const isElectrical = carrier
        ? carrier === "CABLE"
        : this.linksInFrom(node).every((link) => map.list[map.ofLink[link] as number]?.carrier === "CABLE");
      return { node, action: isElectrical ? "SWITCH_OFF" : "SHUT", circuits: this.circuitsAt(node) };
    });
  }

  /** The guessed sources of the services that it lies in. Those of other services say nothing here. */
  guesses(): Set<number> {
    const { map, chosenSources } = this.setting;
    const servicesOf = (node: number) => servicesAt(this.flood, map, node, this.setting);
    this.knownGuesses ??= new Set(
      chosenSources
        ? []
        : unique(this.enclosed.flatMap(servicesOf)).flatMap((index) => map.supplies[index]?.guesses ?? []),
    );
    return this.knownGuesses;
  }

  isSource(node: number): boolean {
    return (this.setting.chosenSources ?? this.setting.map.sources)[node] === 1 || this.guesses().has(node);
  }

  sources(): number[] {
    const { starts, closedLinks, statedOnly } = this.setting;
    if (!this.knownSources) {
      const connected = this.flood.from(starts, { open: ANY_WAY, closedLinks, statedOnly });
      this.knownSources = [...connected.filter((node) => this.isSource(node)).sort()];
      this.flood.clear();
    }
    return this.knownSources;
  }

  loss(): Loss {
    const { network, map, chosenSources, closedLinks, statedOnly } = this.setting;
    if (this.knownLoss) return this.knownLoss;
    const outage: Outage = { nodes: [...this.enclosed], circuits: [], sources: chosenSources, closedLinks, statedOnly };
    for (const node of this.close) {
      const circuits = this.circuitsAt(node);
      if (!circuits.length) outage.nodes.push(node);
      else
        for (const link of linksAt(network.graph, node))
          if (network.graph.from[link] === node && circuits.includes(network.links.at(link).circuit ?? ""))
            outage.circuits.push(link);
    }
    this.knownLoss = loseService(this.flood, map, outage);
    return this.knownLoss;
  }

  /** Null if no source is known. */
  affected(): number[] | null {
    const { map, chosenSources, closedLinks, statedOnly } = this.setting;
    const { nodes, services } = this.loss();
    // A service hangs together, so with no link closed its source is connected, and no walk is needed.
    const isWhole = !chosenSources && !closedLinks && !statedOnly;
    const hasSource = isWhole && services.some((index) => map.supplies[index]?.sources.length);
    return nodes.length || hasSource || this.sources().length ? nodes : null;
  }

  openPorts(): EntityKey[] {
    const { network, options } = this.setting;
    const carries = mediumTest(this.setting, options.media);
    return network.links.openPorts
      .filter((port) => this.isEnclosed.has(network.nodeOf(port.element)) && carries(port.medium))
      .map(({ key }) => key);
  }
}
