import { type Budget, forEachPaced, groupBy, sumOf, unique } from "../../base/index.js";
import { type SingleFailures, Slots, type Targets } from "./SingleFailures.js";
import { Reach, type SupplyState } from "./SupplyState.js";

/** What to count. */
export interface Counting {
  targets: Targets;
  /** What the loss of a name counts for. Without it each counts 1, and no name may have two members in one service. */
  weightOf?: (name: number) => number;
}

/** The nodes whose failures leave the same plant short of something, each with the vertices that it takes out. */
interface KnockOn {
  denied: number[];
  nodes: [node: number, vertices: number[]][];
}

/** What a failure cuts off at once, by the dominator tree alone. */
class DirectLosses {
  /** The members that plant needs. */
  readonly feeds: Slots;
  private readonly running: number[][];
  private readonly pumps: Slots;
  private readonly pumpCounts = new Map<string, number>();

  constructor(private readonly failures: SingleFailures) {
    const { state } = failures;
    const slotsOf = (members: number[]) =>
      new Slots(
        failures,
        members.map((member) => [member, member]),
      );
    this.running = state.supply.services.map(({ pumps }) => pumps.filter((pump) => state.isServed(pump)));
    [this.pumps, this.feeds] = [slotsOf(this.running.flat()), slotsOf([...state.supply.neededBy.keys()])];
  }

  private stopsLoop(service: number, vertices: number[]): boolean {
    const { pumps, pumpCounts } = this;
    const spans = this.running[service]?.length ? pumps.beneath(vertices) : [];
    if (!spans.length) return false;
    if (!pumpCounts.has(String(spans))) pumpCounts.set(String(spans), pumps.namesIn(spans).length);
    return pumpCounts.get(String(spans)) === this.running[service]?.length;
  }

  /** The vertices that go with some members, each of another service: their own, and each loop in which no pump then runs. */
  verticesOf(members: readonly number[]): number[] {
    const { failures } = this;
    const vertices: number[] = [];
    for (const member of members) {
      const [service, own] = [failures.state.supply.members.serviceOf(member), failures.verticesOf(member)];
      if (this.stopsLoop(service, own)) vertices.push(failures.vertexOfService(service));
      else for (const vertex of own) vertices.push(vertex);
    }
    return vertices;
  }
}

async function knockOnsOf(failures: SingleFailures, direct: DirectLosses, budget: Budget): Promise<Iterable<KnockOn>> {
  const { members, neededBy } = failures.state.supply;
  const none: KnockOn = { denied: [], nodes: [] };
  const knockOns = new Map([["", none]]);
  await forEachPaced(budget, members.linkedNodes(), (node) => {
    const own = members.of(node);
    const vertices = direct.verticesOf(own);
    const spans = direct.feeds.beneath(vertices);
    if (!spans.length) return none.nodes.push([node, vertices]);
    // Plant that fails is out anyway, whatever it needs.
    const isPlant = own.some((member) => neededBy.has(member));
    const denied = () => direct.feeds.namesIn(spans).filter((feed) => !isPlant || members.nodeOf(feed) !== node);
    const name = isPlant ? `of ${denied()}` : String(spans);
    if (!knockOns.has(name)) knockOns.set(name, { denied: denied(), nodes: [] });
    return knockOns.get(name)?.nodes.push([node, vertices]);
  });
  return knockOns.values();
}

/**
 * By node: how many of the targets lose their service if it alone fails, its own members included. The dominator tree gives
 * the direct losses, and at most one outage is worked out for each distinct set of plant that they leave short.
 */
export async function countLosses(failures: SingleFailures, counting: Counting, budget: Budget): Promise<Float64Array> {
  const { state } = failures;
  const { members } = state.supply;
  const { targets, weightOf = () => 1 } = counting;
  const slots = new Slots(failures, targets);
  const namesByMember = groupBy(targets, ([member]) => member);
  const namesLostIn = (after: SupplyState) =>
    new Set(after.lost.flatMap((member) => namesByMember.get(member)?.map(([, name]) => name) ?? []));
  const counts = new Float64Array(members.network.nodeCount);

  /** Beneath a member's SUPPLIED or DRAINED vertex, each target has one slot at most. */
  const isPlain = (vertices: number[]) =>
    !counting.weightOf && vertices.every((vertex) => failures.reachOf(vertex) & (Reach.SUPPLIED | Reach.DRAINED));

  const direct = new DirectLosses(failures);

  /** The names that are lost because plant stops, and the services that this happens in. */
  function knockOnOf(denied: number[]): { names: Set<number>; touched: Set<number>; work?: number } {
    const stopped = state.stoppedWithout(denied);
    const touched = new Set(stopped.map((member) => members.serviceOf(member)));
    const vertices = direct.verticesOf(stopped);
    // The tree tells what one failure in each service does, if that stops nothing more.
    if (touched.size === stopped.length && !direct.feeds.beneath(vertices).length)
      return { names: new Set(slots.namesIn(slots.beneath(vertices))), touched };
    const after = state.after({ denied });
    return { names: namesLostIn(after), touched: after.touched, work: after.work };
  }

  for (const { denied, nodes } of await knockOnsOf(failures, direct, budget)) {
    const { names: knockedOn, touched, work: done } = knockOnOf(denied);
    const known = new Map<string, number>();
    const base = sumOf(knockedOn, weightOf);
    await budget.pauseIfDue(nodes.length + (done ?? 0));
    for (const [node, vertices] of nodes) {
      const spans = slots.beneath(vertices);
      let work = 0;
      if (touched.size && members.of(node).some((member) => touched.has(members.serviceOf(member)))) {
        // The knock-on comes back to the node's own service, where the two may do more together than apart.
        const whole = state.after({ out: members.of(node) });
        [counts[node], work] = [sumOf(namesLostIn(whole), weightOf), whole.work];
      } else if (!spans.length) {
        counts[node] = base;
      } else if (spans.length === 2 && !knockedOn.size && isPlain(vertices)) {
        counts[node] = (spans[1] as number) - (spans[0] as number);
      } else {
        if (!known.has(String(spans))) {
          const names = slots.namesIn(spans).filter((name) => !knockedOn.has(name));
          known.set(String(spans), base + sumOf(names, weightOf));
          work += names.length;
        }
        counts[node] = known.get(String(spans)) as number;
      }
      const pause = work && budget.pauseIfDue(work);
      if (pause) await pause;
    }
  }
  return counts;
}

/** By node: how many other consumers lose a service if it fails. */
export async function countDependants(failures: SingleFailures, budget: Budget): Promise<Float64Array> {
  const { state } = failures;
  const { members } = state.supply;
  const targets: Targets = [];
  for (let member = 0; member < members.count; member++)
    if (state.isServed(member) && state.supply.isConsumer(members.nodeOf(member)))
      targets.push([member, members.nodeOf(member)]);
  const counts = await countLosses(failures, { targets }, budget);
  for (const node of unique(targets.map(([, name]) => name))) counts[node] = (counts[node] as number) - 1;
  return counts;
}
