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

/** Gives the vertices that a node's failure takes out: its own, and each loop in which no pump then runs. */
function verticesFinder(failures: SingleFailures): (node: number) => number[] {
  const { state } = failures;
  const { members, services } = state.supply;
  const running = services.map(({ pumps }) => pumps.filter((pump) => state.isServed(pump)));
  const pumps = new Slots(
    failures,
    running.flat().map((pump) => [pump, pump]),
  );
  const counts = new Map<string, number>();
  function stopsLoop(service: number, vertices: number[]): boolean {
    const spans = pumps.beneath(vertices);
    if (!spans.length) return false;
    if (!counts.has(String(spans))) counts.set(String(spans), pumps.namesIn(spans).length);
    return counts.get(String(spans)) === running[service]?.length;
  }
  return (node) =>
    members.of(node).flatMap((member) => {
      const [service, own] = [members.serviceOf(member), failures.verticesOf(member)];
      return stopsLoop(service, own) ? [failures.vertexOfService(service)] : own;
    });
}

async function knockOnsOf(failures: SingleFailures, budget: Budget): Promise<Iterable<KnockOn>> {
  const { members, neededBy } = failures.state.supply;
  const feeds = new Slots(
    failures,
    [...neededBy.keys()].map((feed) => [feed, feed]),
  );
  const verticesAt = verticesFinder(failures);
  const knockOns = new Map<string, KnockOn>();
  const nodes = Array.from({ length: members.network.nodeCount }, (_, node) => node);
  await forEachPaced(budget, nodes, (node) => {
    const vertices = verticesAt(node);
    if (!vertices.length) return;
    const spans = feeds.beneath(vertices);
    // Plant that fails is out anyway, whatever it needs.
    const isPlant = spans.length > 0 && members.of(node).some((member) => neededBy.has(member));
    const denied = () => feeds.namesIn(spans).filter((feed) => !isPlant || members.nodeOf(feed) !== node);
    const name = isPlant ? `of ${denied()}` : String(spans);
    if (!knockOns.has(name)) knockOns.set(name, { denied: denied(), nodes: [] });
    knockOns.get(name)?.nodes.push([node, vertices]);
  });
  return knockOns.values();
}

/**
 * By node: how many of the targets lose their service if it alone fails, its own members included. The dominator tree gives
 * the direct losses, and one outage is worked out for each distinct set of plant that they leave short.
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

  for (const { denied, nodes } of await knockOnsOf(failures, budget)) {
    const after = denied.length ? state.after({ denied }) : undefined;
    const knockedOn = after ? namesLostIn(after) : new Set<number>();
    const known = new Map<string, number>();
    const base = sumOf(knockedOn, weightOf);
    await budget.pauseIfDue(after?.work);
    for (const [node, vertices] of nodes) {
      const spans = slots.beneath(vertices);
      let work = 1;
      if (after && members.of(node).some((member) => after.touched.has(members.serviceOf(member)))) {
        // The knock-on comes back to the node's own service, where the two may do more together than apart.
        const whole = state.after({ out: members.of(node) });
        [counts[node], work] = [sumOf(namesLostIn(whole), weightOf), whole.work];
      } else if (spans.length === 2 && !knockedOn.size && isPlain(vertices)) {
        counts[node] = (spans[1] as number) - (spans[0] as number);
      } else {
        if (!known.has(String(spans))) {
          const direct = slots.namesIn(spans).filter((name) => !knockedOn.has(name));
          known.set(String(spans), base + sumOf(direct, weightOf));
          work += direct.length;
        }
        counts[node] = known.get(String(spans)) as number;
      }
      const pause = budget.pauseIfDue(work);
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
