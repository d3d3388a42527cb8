import { append, groupBy, unique } from "../../base/index.js";
import {
  isConsumerRole,
  isPassage,
  isPlantRole,
  isSignalKind,
  isVagueRole,
  meaningOfMedium,
} from "../../model/index.js";
import { IN } from "../graph/index.js";
import { areAlike, type Service, type Supply } from "../services/index.js";
import type { Members } from "./Members.js";

/** What a member is to its service. */
export const Trait = {
  /** The flow starts here. */
  ROOT: 1,
  /** The flow must be able to get back, or away, to here. */
  SINK: 2,
  USES: 4,
  /** It uses the service, and has a return, a drain or an extract. */
  RETURNS: 8,
  /** A pump of a loop, which carries nothing unless one of them runs. */
  CIRCULATES: 16,
  /** It has two pipes whose ways are not known, so it needs both. */
  TWO_PIPES: 32,
} as const;

/** One service as an outage sees it. All numbers are members. */
export interface ServiceEnds {
  roots: number[];
  sinks: number[];
  /** If it is a loop. */
  pumps: number[];
  /** Of its medium; else what its plant makes, if that tells. */
  kind: string | null;
  /** Whether it starts at its consumers, as a drain does. */
  collects: boolean;
  hasTwoPipes: boolean;
}

const LOOPS = ["HEATING", "CHILLEDWATER", "CONDENSERWATER"];
const NEEDED_IN_PIPES = [...LOOPS, "GAS", "FUEL"];

/** Where each service comes from, who uses it, and what plant needs in order to run. It knows nothing of what is off. */
export class SupplyGraph {
  /** By member. */
  readonly traits: Uint8Array;
  readonly services: ServiceEnds[];
  /** By a member that drives or hands on its service: its element's other members, one of each list being needed. */
  readonly needs = new Map<number, number[][]>();
  /** The other way round. */
  readonly neededBy = new Map<number, number[]>();

  /** `sources` is a mask by node, in place of the sources that the network has. */
  constructor(
    readonly members: Members,
    private readonly sources?: Uint8Array,
  ) {
    this.traits = new Uint8Array(members.count);
    this.services = members.map.list.map((_, service) => this.describe(service));
    for (let member = 0; member < members.count; member++) {
      const needs = isPlantRole(members.roleOf(member)) || this.is(member, Trait.ROOT) ? this.needsOf(member) : [];
      if (needs.length) this.needs.set(member, needs);
      for (const feed of needs.flat()) append(this.neededBy, feed, member);
    }
  }

  is(member: number, trait: number): boolean {
    return ((this.traits[member] as number) & trait) !== 0;
  }

  endsOf(member: number): ServiceEnds {
    return this.services[this.members.serviceOf(member)] as ServiceEnds;
  }

  /** Whether it moves or makes its service. A room's unit only uses that. */
  drives(member: number): boolean {
    const duty = this.members.dutyOf(member);
    return duty === "unit" ? !this.is(member, Trait.USES) : isPlantRole({ duty });
  }

  /** A valve at which the medium only changes its name hands a service on, but is no plant. */
  onlyRenames(member: number): boolean {
    return isPassage(this.members.dutyOf(member)) && !this.drives(member);
  }

  /** Whether a service is used there. Of equipment that its class leaves open, the network tells. */
  isConsumer(node: number): boolean {
    const { members } = this;
    const role = members.map.roleOf(node);
    if (isConsumerRole(role)) return true;
    const uses = (member: number) => this.is(member, Trait.USES);
    if (role.takesPipes) return members.of(node).some((member) => uses(member) && members.carrierOf(member) === "PIPE");
    const feeds = (member: number) => this.is(member, Trait.ROOT) && !this.endsOf(member).collects;
    return role.duty !== "relay" && isVagueRole(role) && members.of(node).some(uses) && !members.of(node).some(feeds);
  }

  private mark(members: number[], trait: number): void {
    for (const member of members) this.traits[member] = (this.traits[member] as number) | trait;
  }

  private describe(service: number): ServiceEnds {
    const { members, sources } = this;
    const { map } = members;
    const [supply, { carrier, kind }] = [map.supplies[service] as Supply, map.list[service] as Service];
    const [first, end] = members.inService(service);
    const all = Array.from({ length: end - first }, (_, at) => first + at);
    const among = (nodes: number[]) =>
      nodes.flatMap((node) => members.of(node).filter((at) => at >= first && at < end));
    const linkCount = (member: number) => members.linksOf(member).length;

    const chosen = sources ? all.filter((member) => sources[members.nodeOf(member)]) : [];
    // Among sources of the caller's own choice, a service that has none is still fed by its relays.
    const roots = chosen.length ? chosen : among(sources ? supply.relays : supply.roots);
    const collects = among(supply.roots).some((root) => members.dutyOf(root) === "consumer") && supply.sinks.length > 0;
    const sinks = unique([...among(supply.sinks), ...(supply.sinks.length && !collects ? chosen : [])]);
    this.mark(roots, Trait.ROOT);
    this.mark(sinks, Trait.SINK);

    const users = all.filter((member) => {
      const duty = members.dutyOf(member);
      const endsHere = duty === "unit" || ((duty === "proxy" || duty === "unclassed") && linkCount(member) === 1);
      return duty === "consumer" || (endsHere && !this.is(member, Trait.ROOT));
    });
    const leadsOn = (member: number) =>
      linkCount(member) > 1 || !members.neighboursOf(member, IN).length || (collects && this.is(member, Trait.ROOT));
    const returning = sinks.length ? users.filter(leadsOn) : [];
    const twoPipes = map.undirected.has(service) ? returning.filter((member) => linkCount(member) === 2) : [];
    this.mark(users, Trait.USES);
    this.mark(returning, Trait.RETURNS);
    this.mark(twoPipes, Trait.TWO_PIPES);

    // Hot water reaches a tap whether or not its pump circulates it, so only some services are loops.
    const goesRound = !collects && returning.some((member) => linkCount(member) > 1);
    const isUnnamed = !kind || !meaningOfMedium(kind).standardNames.length;
    const isLoop = (carrier ?? "PIPE") === "PIPE" && (isUnnamed ? goesRound : LOOPS.includes(kind));
    const pumps = isLoop ? all.filter((member) => members.dutyOf(member) === "mover") : [];
    this.mark(pumps, Trait.CIRCULATES);

    const made = unique(roots.flatMap((root) => members.roleOf(root).makes ?? []));
    const plainKind = carrier === "CABLE" ? "ELECTRICAL" : made.length === 1 && goesRound ? (made[0] as string) : null;
    return {
      roots,
      pumps,
      sinks: returning.length ? sinks : [],
      kind: kind ?? plainKind,
      collects,
      hasTwoPipes: twoPipes.length > 0,
    };
  }

  /** Power, fuel, heating, cooling or condenser water; undefined for a service that plant runs without. */
  private needMetBy(member: number): string | undefined {
    const kind = this.endsOf(member).kind ?? "";
    if (!this.is(member, Trait.USES)) return undefined;
    if (this.members.carrierOf(member) === "CABLE") return isSignalKind(kind) ? undefined : "ELECTRICAL";
    return NEEDED_IN_PIPES.find((needed) => needed === kind)?.replace("GAS", "FUEL");
  }

  private needsOf(member: number): number[][] {
    const { members } = this;
    const node = members.nodeOf(member);
    const others = members.of(node).filter((other) => other !== member);
    const needed = this.drives(member) ? others.filter((other) => this.needMetBy(other)) : [];
    const handsOn = !this.sources?.[node] && members.map.relays.get(node)?.includes(members.serviceOf(member));
    // A tank or a heat exchanger needs each service that it is fed by.
    const isFeed = (other: number) =>
      !this.is(other, Trait.ROOT | Trait.USES) &&
      !this.endsOf(other).collects &&
      areAlike(members.carrierOf(member), members.carrierOf(other));
    const feeds = handsOn ? others.filter(isFeed) : [];
    return [...groupBy(needed, (other) => this.needMetBy(other)).values(), ...feeds.map((feed) => [feed])];
  }
}
