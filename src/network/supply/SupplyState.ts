import { unique } from "../../base/index.js";
import { ANY_WAY, IN, OUT } from "../graph/index.js";
import { type ServiceEnds, type SupplyGraph, Trait } from "./SupplyGraph.js";

/** The three ways in which a member can be reached. Each is a bit of its marks. */
export const Reach = {
  /** Along the flow, from a root. */
  SUPPLIED: 1,
  /** Against the flow, from a sink. */
  DRAINED: 2,
  /** Either way from a root, without passing a consumer. */
  PIPED: 4,
} as const;

const [SERVED, TAKEN_OUT, STOPPED, DENIED] = [8, 16, 32, 64];
const ANY_REACH = Reach.SUPPLIED | Reach.DRAINED | Reach.PIPED;

export const wayOfReach = (reach: number): number =>
  reach === Reach.SUPPLIED ? OUT : reach === Reach.DRAINED ? IN : ANY_WAY;

/** What goes wrong. All but `links` are members. */
export interface Breakdown {
  /** Nothing passes these. */
  out?: readonly number[];
  /** The circuits that are switched off at a board which itself stays live. */
  links?: readonly number[];
  /** These go without their service, though it still passes them. */
  denied?: readonly number[];
}

/** One pass over the services: the members that had stopped for want of another service, and those that lost theirs. */
export interface Round {
  stopped: number[];
  lost: number[];
}

/**
 * Who has which service. This is the one definition of an outage: take some members out, find for each service who is no longer
 * reached, stop the plant that has thereby lost something that it needs, and repeat.
 */
export class SupplyState {
  /** How it came from the state before. The first round's losses are direct. */
  readonly rounds: Round[] = [];
  /** The services in which something was taken out or stopped. */
  readonly touched = new Set<number>();
  /** How many members were looked at. */
  work = 0;
  /** With nothing out. A member is asked only for what the model gives it there, so a missing pipe is no outage. */
  readonly sound: SupplyState;

  private constructor(
    readonly supply: SupplyGraph,
    private readonly marks: Uint8Array,
    private readonly closedLinks?: ReadonlySet<number>,
    sound?: SupplyState,
  ) {
    this.sound = sound ?? this;
  }

  static sound(supply: SupplyGraph): SupplyState {
    const state = new SupplyState(supply, new Uint8Array(supply.members.count));
    for (const service of supply.services.keys()) state.spreadIn(service);
    for (let member = 0; member < supply.members.count; member++)
      if (state.reachesWanted(member)) state.set(member, SERVED);
    return state;
  }

  after({ out = [], links = [], denied = [] }: Breakdown): SupplyState {
    const { members } = this.supply;
    const closedLinks = links.length ? new Set([...(this.closedLinks ?? []), ...links]) : this.closedLinks;
    const state = new SupplyState(this.supply, this.marks.slice(), closedLinks, this.sound);
    for (const member of out) state.set(member, TAKEN_OUT);
    for (const member of denied) state.marks[member] = ((state.marks[member] as number) | DENIED) & ~SERVED;
    let round: Round = { stopped: [], lost: denied.filter((member) => this.isServed(member)) };
    let changed = [...out, ...links.map((link) => members.graph.to[link] as number)];
    do {
      for (const service of unique(changed.map((member) => members.serviceOf(member))))
        state.judge(service, round.lost);
      state.rounds.push(round);
      changed = state.stoppedWithout(round.lost);
      for (const member of changed) state.set(member, STOPPED);
      round = { stopped: changed, lost: [] };
    } while (changed.length);
    return state;
  }

  /** The members that had their service in the state before, and have not now. */
  get lost(): number[] {
    return this.rounds.flatMap(({ lost }) => lost);
  }

  has(member: number, marks: number): boolean {
    return ((this.marks[member] as number) & marks) !== 0;
  }

  isServed(member: number): boolean {
    return this.has(member, SERVED);
  }

  /** Whether the model tells where its service comes from, or for a drain where it goes. */
  hasSource(member: number): boolean {
    return this.sound.has(member, Reach.SUPPLIED | Reach.DRAINED);
  }

  isStopped(member: number): boolean {
    return this.has(member, STOPPED);
  }

  /** Whether a flow that reaches it goes on. */
  passes(member: number, reach: number): boolean {
    if (this.has(member, TAKEN_OUT | STOPPED)) return false;
    return reach !== Reach.PIPED || !this.supply.is(member, Trait.USES) || this.supply.is(member, Trait.ROOT);
  }

  /** Where each of the three starts in a service. */
  startsIn(service: number): [reach: number, members: number[]][] {
    const { roots, sinks, hasTwoPipes } = this.supply.services[service] as ServiceEnds;
    return [
      [Reach.SUPPLIED, roots],
      [Reach.DRAINED, sinks],
      [Reach.PIPED, hasTwoPipes ? roots : []],
    ];
  }

  /** How a member itself must be reached, in order to have its service. */
  reachesWanted(member: number): number {
    const needsReturn = this.supply.is(member, Trait.RETURNS | Trait.CIRCULATES);
    return (this.sound.marks[member] as number) & (needsReturn ? Reach.SUPPLIED | Reach.DRAINED : Reach.SUPPLIED);
  }

  /** With no directions, a consumer's return would seem to supply it. So both its neighbours must be PIPED. */
  pipesWanted(member: number): number[] {
    const { supply, sound } = this;
    if (!supply.is(member, Trait.TWO_PIPES)) return [];
    return supply.members
      .neighboursOf(member)
      .filter((pipe) => sound.has(pipe, Reach.PIPED) && sound.passes(pipe, Reach.PIPED));
  }

  private set(member: number, marks: number): void {
    this.marks[member] = (this.marks[member] as number) | marks;
  }

  private spreadIn(service: number): void {
    const { marks, closedLinks } = this;
    const { offsets, neighbours, ways, incident } = this.supply.members.graph;
    const [first, end] = this.supply.members.inService(service);
    for (let member = first; member < end; member++) marks[member] = (marks[member] as number) & ~ANY_REACH;
    for (const [reach, starts] of this.startsIn(service)) {
      const [way, queue] = [wayOfReach(reach), [...starts]];
      for (const start of starts) this.set(start, reach);
      for (let next = 0; next < queue.length; next++) {
        const member = queue[next] as number;
        if (!this.passes(member, reach)) continue;
        for (let at = offsets[member] as number, last = offsets[member + 1] as number; at < last; at++) {
          const other = neighbours[at] as number;
          if (!((ways[at] as number) & way) || (marks[other] as number) & reach) continue;
          if (closedLinks?.has(incident[at] as number)) continue;
          marks[other] = (marks[other] as number) | reach;
          queue.push(other);
        }
      }
    }
  }

  private isReached(member: number): boolean {
    const [marks, wanted] = [this.marks[member] as number, this.reachesWanted(member)];
    if (marks & (TAKEN_OUT | STOPPED | DENIED) || (marks & wanted) !== wanted) return false;
    if (!this.supply.is(member, Trait.TWO_PIPES)) return true;
    return this.pipesWanted(member).every((pipe) => this.has(pipe, Reach.PIPED) && this.passes(pipe, Reach.PIPED));
  }

  /** Adds to `lost` the members that no longer have the service. */
  private judge(service: number, lost: number[]): void {
    const { supply, marks } = this;
    this.touched.add(service);
    this.spreadIn(service);
    const pumps = (supply.services[service] as ServiceEnds).pumps.filter((pump) => this.sound.isServed(pump));
    const standsStill = pumps.length > 0 && !pumps.some((pump) => this.isReached(pump));
    const [first, end] = supply.members.inService(service);
    this.work += end - first;
    for (let member = first; member < end; member++) {
      if (!this.isServed(member)) continue;
      // Plant does not need the service that it makes.
      if (this.isReached(member) && (!standsStill || (supply.is(member, Trait.ROOT) && !supply.is(member, Trait.USES))))
        continue;
      marks[member] = (marks[member] as number) & ~SERVED;
      lost.push(member);
    }
  }

  /** The members that stop if some go without their service, which may be out already. */
  stoppedWithout(lost: readonly number[]): number[] {
    const { members, needs, neededBy } = this.supply;
    const isLost = new Set(lost.filter((member) => neededBy.has(member)));
    const isMissed = (feeds: number[]) =>
      feeds.some((feed) => this.sound.isServed(feed)) &&
      !feeds.some((feed) => this.isServed(feed) && !isLost.has(feed));
    return unique([...isLost].flatMap((feed) => neededBy.get(feed) ?? []))
      .filter((member) => !this.has(member, TAKEN_OUT | STOPPED) && needs.get(member)?.some(isMissed))
      .sort((a, b) => members.nodeOf(a) - members.nodeOf(b));
  }
}
