import { compareNaturally, type EntityKey, isPresent, unique } from "../base/index.js";
import type { OpenPort } from "../building/index.js";
import type { Members } from "../network/index.js";
import { enclose, linksAt, linksNotCarrying, mediumTest, otherEnd, Reach, Trait, walk } from "../network/index.js";
import { defaultIsolators } from "./isolators.js";
import { maskOfFilter, maskOfIds } from "./masks.js";
import { Outage, type OutagePlan } from "./Outage.js";
import type { OutageSetting } from "./outageSetting.js";

/** Masks are by node, but `closedLinks` by link. */
interface StepRules {
  isolators: Uint8Array;
  unavailable?: Uint8Array;
  closedLinks?: Uint8Array;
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
  readonly members: Members;
  /** The members of both that the steps cut off. */
  readonly cutOff: Set<number>;
  private readonly isEnclosed: Set<number>;
  private knownSources: number[] | undefined;
  private knownGuesses: Set<number> | undefined;
  private knownOutage: Outage | undefined;

  /** The steps never trust a recorded state, so what is off plays no part in them. */
  constructor(
    readonly setting: OutageSetting,
    readonly rules: StepRules,
  ) {
    const { supply } = setting.before;
    const { members } = supply;
    const hasOpenPort = (node: number) => members.map.openPorts.has(node);
    const enclosure = enclose(members, setting.starts, {
      closedLinks: rules.closedLinks,
      // The cable of a motorised valve is not shut off by that valve.
      isolates: (member) =>
        rules.isolators[members.nodeOf(member)] === 1 &&
        (members.dutyOf(member) !== "consumer" || members.roleOf(member).duty === "consumer"),
      isFedOtherwise: (member) =>
        members.dutyOf(member) !== "inline" || supply.is(member, Trait.ROOT) || hasOpenPort(members.nodeOf(member)),
    });
    [this.members, this.close, this.enclosed] = [members, enclosure.close, enclosure.enclosed];
    this.cutOff = enclosure.members;
    this.isEnclosed = new Set(this.enclosed);
  }

  /** Those of a node that the steps cut off. */
  membersAt(node: number): number[] {
    return this.members.of(node).filter((member) => this.cutOff.has(member));
  }

  /** The links from an isolator into what is enclosed. */
  private linksInFrom(node: number): number[] {
    const { graph } = this.setting.network;
    const links = this.membersAt(node).flatMap((member) => [...this.members.linksOf(member)]);
    return links.filter((link) => this.isEnclosed.has(otherEnd(graph, link, node)) && !this.rules.closedLinks?.[link]);
  }

  private circuitOf(node: number, link: number): string | undefined {
    const { graph, links } = this.setting.network;
    return graph.from[link] === node ? links.at(link).circuit : undefined;
  }

  /** The circuits to switch off at a board, if the enclosed part hangs on nothing else there. */
  private circuitsAt(node: number): string[] {
    const circuitsOf = (links: Iterable<number>) => unique([...links].map((link) => this.circuitOf(node, link)));
    const circuits = circuitsOf(this.linksInFrom(node));
    const all = circuitsOf(linksAt(this.setting.network.graph, node)).filter(isPresent);
    const isBreaker = this.members.map.roleOf(node).duty === "inline" && all.length < 2;
    return circuits.every(isPresent) && !isBreaker ? circuits.sort(compareNaturally) : [];
  }

  steps(): IsolationStep[] {
    const { members } = this;
    return this.close.map((node) => {
      const { carrier } = members.map.roleOf(node);
      const isElectrical = carrier
        ? carrier === "CABLE"
        : this.membersAt(node).every((member) => members.carrierOf(member) === "CABLE");
      return { node, action: isElectrical ? "SWITCH_OFF" : "SHUT", circuits: this.circuitsAt(node) };
    });
  }

  private plan(): OutagePlan {
    const [out, links]: [number[], number[]] = [this.enclosed.flatMap((node) => this.membersAt(node)), []];
    for (const node of this.close) {
      const circuits = this.circuitsAt(node);
      if (!circuits.length) out.push(...this.membersAt(node));
      for (const link of circuits.length ? linksAt(this.setting.network.graph, node) : [])
        if (circuits.includes(this.circuitOf(node, link) ?? "")) links.push(link);
    }
    return { failure: { out, links }, leftOut: this.close };
  }

  /** While the steps are in force, what is enclosed included. */
  get outage(): Outage {
    this.knownOutage ??= new Outage(this.setting, (other) =>
      (other === this.setting ? this : new Isolation(other, this.rules)).plan(),
    );
    return this.knownOutage;
  }

  isSource(node: number): boolean {
    const { chosenSources } = this.setting;
    const { map } = this.members;
    // A guess counts only in the services that it lies in.
    const services = () =>
      unique(this.enclosed.flatMap((each) => this.membersAt(each)).map((member) => this.members.serviceOf(member)));
    this.knownGuesses ??= new Set(
      chosenSources ? [] : services().flatMap((service) => map.supplies[service]?.guesses ?? []),
    );
    return (chosenSources ?? map.sources)[node] === 1 || this.knownGuesses.has(node);
  }

  sources(): number[] {
    const { network, starts } = this.setting;
    const rules = { direction: "CONNECTED", crossUncertain: true, closedLinks: this.rules.closedLinks } as const;
    this.knownSources ??= [
      ...walk(network.graph, starts, rules)
        .nodes.filter((node) => this.isSource(node))
        .sort(),
    ];
    return this.knownSources;
  }

  /** Null if no source is known. */
  affected(): number[] | null {
    const { nodes, plan, state } = this.outage;
    const others = nodes.filter((node) => !this.isEnclosed.has(node));
    const isSupplied = (member: number) => state.sound.has(member, Reach.SUPPLIED);
    return others.length || plan.failure.out.some(isSupplied) || this.sources().length ? others : null;
  }

  openPorts(): EntityKey[] {
    const { network, options } = this.setting;
    const carries = mediumTest(this.setting, options.media);
    const isInside = ({ element, medium }: OpenPort) => this.isEnclosed.has(network.nodeOf(element)) && carries(medium);
    return network.links.openPorts.filter(isInside).map(({ key }) => key);
  }
}

export async function isolationOf(setting: OutageSetting): Promise<Isolation> {
  const { options, view } = setting;
  const { reader } = view;
  const [closable, unavailable] = await Promise.all([
    options.isolators ? maskOfFilter(reader, setting, options.isolators) : defaultIsolators(reader, setting),
    options.unavailable ? maskOfIds(reader, setting, options.unavailable, "unavailable") : undefined,
  ]);
  return new Isolation(setting, {
    isolators: unavailable ? closable.map((is, node) => (unavailable[node] ? 0 : is)) : closable,
    unavailable,
    closedLinks: options.media ? linksNotCarrying(reader, setting, options.media) : undefined,
  });
}
