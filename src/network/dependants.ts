import { type EntityKey, hashOfText, unique } from "../base/index.js";
import { type ByKey, flowRolesIn, type ProjectView } from "../building/index.js";
import { type FlowRole, isConsumerRole } from "../model/index.js";
import { linksAt } from "./graph/index.js";
import { networkOf, type ViewedNetwork } from "./networkOf.js";
import { countDependants, SingleFailures } from "./supply/index.js";
import { linkedNodesIn, offKeysIn, stateBefore, supplyOf, type ViewedSupply } from "./supplyOf.js";

/** The dominator tree of the network as it stands, with what is off. */
export async function singleFailuresOf(viewed: ViewedSupply, off: readonly EntityKey[]): Promise<SingleFailures> {
  const { cache, budget } = viewed.view.reader;
  return cache.get(`single failures ${viewed.supplyKey} ${hashOfText(String(off))}`, async () => {
    const state = await stateBefore(viewed, off);
    await budget.pace(state.supply.members.count);
    return [new SingleFailures(state), state.supply.members.count * 150];
  });
}

/** By node: how many other consumers lose a service if it fails. */
export function dependantsByNode(viewed: ViewedSupply, off: readonly EntityKey[]): Promise<Float64Array> {
  const { cache, budget } = viewed.view.reader;
  return cache.get(`dependants ${viewed.supplyKey} ${hashOfText(String(off))}`, async () => {
    const counts = await countDependants(await singleFailuresOf(viewed, off), budget);
    return [counts, counts.byteLength];
  });
}

/** Null for an element in no service whose source is known. */
export function dependantsIn(view: ProjectView): Promise<ByKey<number | null>> {
  return view.reader.cache.once(`dependants in ${view.key}`, async () => {
    view.noticeIfUnsettled();
    const viewed = await supplyOf(await networkOf(view.reader, view));
    const [off, linked] = await Promise.all([offKeysIn(view), linkedNodesIn(viewed)]);
    const [counts, { state }] = await Promise.all([dependantsByNode(viewed, off), singleFailuresOf(viewed, off)]);
    const { supply } = state;
    const hasSource = (member: number) => state.hasSource(member);
    const isLinked = (node: number) => supply.members.of(node).length > 0;
    return (key: EntityKey) => {
      const own = viewed.network.nodeOf(key);
      const members = supply.members.of(own);
      if (members.length && !linked.hasParts(key)) return members.some(hasSource) ? (counts[own] as number) : null;
      const nodes = unique([...linked.nodesFor(key), ...linked.outWith(key)]).filter(isLinked);
      const out = nodes.flatMap((node) => supply.members.of(node));
      if (!out.some(hasSource)) return null;
      if (nodes.length === 1) return counts[nodes[0] as number] as number;
      const lost = unique(state.after({ out }).lost.map((member) => supply.members.nodeOf(member)));
      return lost.filter((node) => supply.isConsumer(node) && !nodes.includes(node)).length;
    };
  });
}

export async function consumersIn(view: ProjectView): Promise<ByKey<boolean>> {
  const { network, sound } = await supplyOf(await networkOf(view.reader, view));
  const roleOf = await flowRolesIn(view.reader, view.revisions);
  return (key) => isConsumerRole(roleOf(key)) || sound.supply.isConsumer(network.nodeOf(key));
}

/** The consumers that have no link, and so may hang on anything. A part goes with its whole. */
export function unlinkedConsumersIn(viewed: ViewedNetwork): Promise<[node: number, role: FlowRole][]> {
  const { view, network, key } = viewed;
  return view.reader.cache.get(`unlinked consumers ${key}`, async () => {
    const [roleOf, linked] = await Promise.all([flowRolesIn(view.reader, view.revisions), linkedNodesIn(viewed)]);
    const found: [number, FlowRole][] = [];
    for (let node = 0; node < network.graph.nodeCount; node++) {
      const entity = network.keyOf(node);
      if (linksAt(network.graph, node).length || network.nodeOf(entity) !== node) continue;
      if (isConsumerRole(roleOf(entity)) && linked.nodesFor(entity).length === 1) found.push([node, roleOf(entity)]);
    }
    return [found, found.length * 40];
  });
}
