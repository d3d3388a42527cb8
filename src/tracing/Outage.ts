import { compareNaturally, groupBy, isPresent, unique } from "../base/index.js";
import { type Breakdown, knockOnCauses, type Members, type SupplyState, stateWithOff } from "../network/index.js";
import { mediumOfMember } from "./memberMedia.js";
import type { OutageSetting } from "./outageSetting.js";

/** What is taken out, and the nodes that are not listed among the losses. */
export interface OutagePlan {
  failure: Required<Pick<Breakdown, "out" | "links">>;
  leftOut: readonly number[];
}

export interface Remedy {
  /** It is off. */
  node: number;
  restores: number[];
}

/** What stops when some elements are out. Lists of nodes are in ascending order. */
export class Outage {
  readonly state: SupplyState;
  readonly plan: OutagePlan;
  /** Those that lose a service. */
  readonly nodes: number[];
  readonly members: Members;
  private causes: Map<number, number> | undefined;
  private cutOff: Map<number | undefined, number[]> | undefined;

  /** `planFor` also gives the plan for the same question on other links. */
  constructor(
    readonly setting: OutageSetting,
    readonly planFor: (setting: OutageSetting) => OutagePlan,
  ) {
    this.plan = planFor(setting);
    this.members = setting.before.supply.members;
    this.state = setting.before.after(this.plan.failure);
    const isLost = new Uint8Array(setting.network.graph.nodeCount);
    for (const { lost } of this.state.rounds) for (const member of lost) isLost[this.members.nodeOf(member)] = 1;
    for (const node of this.plan.leftOut) isLost[node] = 0;
    this.nodes = [];
    for (let node = isLost.indexOf(1); node >= 0; node = isLost.indexOf(1, node + 1)) this.nodes.push(node);
  }

  /** With nothing else shut. */
  static of(setting: OutageSetting): Outage {
    return new Outage(setting, ({ starts, before, linked, network }) => {
      const failing = unique(starts.flatMap((node) => linked.outWith(network.keyOf(node))));
      return {
        failure: { out: failing.flatMap((node) => before.supply.members.of(node)), links: [] },
        leftOut: failing,
      };
    });
  }

  private lostAt(node: number): number[] {
    return this.members
      .of(node)
      .filter((member) => this.setting.before.isServed(member) && !this.state.isServed(member));
  }

  /** A pump with no power goes without power, and not without the water that it would move. */
  private missedAt(node: number): number[] {
    return this.lostAt(node).filter((member) => !this.state.isStopped(member));
  }

  consumers(): number[] {
    return this.nodes.filter((node) => this.state.supply.isConsumer(node));
  }

  mediaAt(node: number): string[] {
    const media = this.missedAt(node).flatMap((member) => mediumOfMember(this.setting, member) ?? []);
    return unique(media).sort(compareNaturally);
  }

  /** Undefined where the outage cuts it off directly. */
  causeAt(node: number): number | undefined {
    this.causes ??= knockOnCauses(this.state);
    const causes = this.missedAt(node).map((member) => this.causes?.get(member));
    const others = causes.filter(isPresent).filter((cause) => cause !== node);
    return others.length && causes.every(isPresent) ? Math.min(...others) : undefined;
  }

  /** The plant that stops for want of another service, in the order in which it does. */
  chain(): number[] {
    const { members, state } = this;
    const isListed = new Set(this.nodes);
    const stopped = state.rounds
      .flatMap((round) => round.stopped)
      .filter((member) => !state.supply.onlyRenames(member));
    return unique(stopped.map((member) => members.nodeOf(member))).filter((node) => isListed.has(node));
  }

  consumersCutOffBy(node: number): number {
    this.cutOff ??= groupBy(this.consumers(), (consumer) => this.causeAt(consumer));
    return this.cutOff.get(node)?.length ?? 0;
  }

  /** The most first. */
  async remedies(): Promise<Remedy[]> {
    const { setting } = this;
    const { off, linked, network, view } = setting;
    const consumersAmong = (nodes: number[]) => nodes.filter((node) => this.state.supply.isConsumer(node)).length;
    const lost = this.state.lost;
    const isListed = new Set(this.nodes);
    const found: (Remedy & { count: number })[] = [];
    for (const key of consumersAmong(this.nodes) ? off : []) {
      const others = stateWithOff(
        setting,
        linked,
        off.filter((other) => other !== key),
      );
      const state = others.after(this.plan.failure);
      await view.reader.budget.pace(others.work + state.work);
      const back = lost.filter((member) => state.isServed(member)).map((member) => this.members.nodeOf(member));
      const restores = unique(back)
        .filter((node) => isListed.has(node))
        .sort((a, b) => a - b);
      found.push({ node: network.nodeOf(key), restores, count: consumersAmong(restores) });
    }
    return found.filter(({ count }) => count).sort((a, b) => b.count - a.count);
  }
}
