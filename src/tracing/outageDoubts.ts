import { groupBy, once, revisionKeyOf, unique } from "../base/index.js";
import { hasSettledModels, isInferred } from "../building/index.js";
import { type FlowRole, isPassage, isPlantRole, meaningOfMedium } from "../model/index.js";
import { INFERRED, positionsAt, Reach, Trait, unknownMediaAmong, unlinkedConsumersIn } from "../network/index.js";
import { Doubts } from "./Doubts.js";
import { isCircuitLink } from "./isolators.js";
import { Outage } from "./Outage.js";
import { type Situation, withStatedLinks } from "./outageSetting.js";

// What the list of an outage's losses cannot vouch for.

const BY_WHOLE = "This part has no link of its own, so its whole stands for it. It may have a supply of its own.";
const UNREACHED =
  "No way from a source to these is known, though they are joined to what is cut off. They are not listed.";

/** A member with one link that should lead on. A fitting with one is a cap, and a switch that ends a circuit is a load. */
export function stopsShort({ network, before: { supply } }: Situation, member: number): boolean {
  const { members } = supply;
  const [links, duty] = [members.linksOf(member), members.dutyOf(member)];
  if (links.length !== 1 || duty === "fitting" || members.map.openPorts.has(members.nodeOf(member))) return false;
  return (
    isPassage(duty) && !(members.carrierOf(member) === "CABLE" && isCircuitLink(network.links.at(links[0] as number)))
  );
}

/** Where a supply that is cut off goes on outside the model, or a return or a drain that is blocked comes in from there. */
function linesLeaving({ setting, state, members }: Outage, gone: number[]): number[] {
  const { supply } = state;
  const { network, before } = setting;
  const hasLost = (member: number, reach: number) =>
    before.has(member, reach) &&
    before.passes(member, reach) &&
    !(state.has(member, reach) && state.passes(member, reach));
  const isGone = new Set(gone);
  const supplies = (member: number) =>
    isGone.has(member) && !supply.is(member, Trait.USES) && !supply.endsOf(member).collects;
  const drains = (member: number) =>
    isPassage(members.dutyOf(member)) && !supply.drives(member) && hasLost(member, Reach.DRAINED);

  const ports = network.links.openPorts.filter(({ element, direction, medium }) =>
    members.of(network.nodeOf(element)).some((member) => {
      if (!state.touched.has(members.serviceOf(member))) return false;
      const [own, kind] = [medium && meaningOfMedium(medium).kind, supply.endsOf(member).kind];
      if (own && kind && own !== kind && !isPassage(members.dutyOf(member))) return false;
      return (direction !== "SINK" && supplies(member)) || (direction !== "SOURCE" && drains(member));
    }),
  );
  const feedsNothing = (member: number) =>
    members.dutyOf(member) === "relay" && members.of(members.nodeOf(member)).length === 1;
  const ends = gone.filter(
    (member) =>
      members.linksOf(member).length === 1 &&
      supplies(member) &&
      !supply.is(member, Trait.ROOT) &&
      (stopsShort(setting, member) || feedsNothing(member)),
  );
  return [...ports.map(({ element }) => network.nodeOf(element)), ...ends.map((member) => members.nodeOf(member))];
}

/** The consumers that hang on what is gone, and that the model supplies from nowhere, as where its directions are wrong. */
function unreachedBeside({ state, members }: Outage, gone: number[]): number[] {
  const { offsets, neighbours } = members.graph;
  const [queue, found] = [[...gone], new Set<number>()];
  for (const member of queue) {
    for (let at = offsets[member] as number; at < (offsets[member + 1] as number); at++) {
      const next = neighbours[at] as number;
      if (!state.sound.isServed(next) && !found.has(next) && found.add(next)) queue.push(next);
    }
  }
  return [...found].filter((member) => state.supply.is(member, Trait.USES)).map((member) => members.nodeOf(member));
}

/** The consumers with no link that are of the same kind, and in the same model, as one that is cut off. */
async function unlinkedLike(outage: Outage): Promise<number[]> {
  const { setting, members } = outage;
  const unlinked = await unlinkedConsumersIn(setting);
  if (!unlinked.length) return [];
  const modelOf = (node: number) => revisionKeyOf(setting.network.keyOf(node));
  // Work on one consumer says nothing of the others.
  const cutOff = outage.consumers().filter((node) => !setting.starts.includes(node));
  const models = groupBy(cutOff, (node) => members.map.roleOf(node));
  const modelsOf = once((role: FlowRole) => new Set(models.get(role)?.map(modelOf)));
  return unlinked.filter(([node, role]) => modelsOf(role).has(modelOf(node))).map(([node]) => node);
}

/** In a loop, water that could come from either side is taken to do so. */
function unknownDirectionsIn({ state, members, plan }: Outage): number[] {
  const { supply } = state;
  const keepsSome = once((service: number) => {
    const [first, end] = members.inService(service);
    for (let member = first; member < end; member++)
      if (supply.is(member, Trait.TWO_PIPES) && state.isServed(member)) return true;
    return false;
  });
  const isUndirected = (member: number) =>
    members.linksOf(member).length > 1 && members.linksOf(member).some((link) => !members.map.senses[link]);
  const blocks = [...plan.failure.out, ...state.rounds.flatMap(({ stopped }) => stopped)].filter(
    (member) => supply.endsOf(member).hasTwoPipes && !supply.is(member, Trait.USES) && isUndirected(member),
  );
  return blocks.filter((member) => keepsSome(members.serviceOf(member))).map((member) => members.nodeOf(member));
}

/** The elements that make the answer differ from what the stated links alone would give. */
async function restingOnInference(outage: Outage): Promise<number[]> {
  const { graph, links } = outage.setting.network;
  if (!links.others.some(({ basis }) => isInferred(basis))) return [];
  const stated = new Outage(await withStatedLinks(outage.setting), outage.planFor);
  const involvedIn = ({ plan, members, nodes, setting }: Outage) =>
    new Set([
      ...setting.starts,
      ...plan.failure.out.map((member) => members.nodeOf(member)),
      ...plan.leftOut,
      ...nodes,
    ]);
  const [ours, theirs] = [involvedIn(outage), involvedIn(stated)];
  const all = unique([...ours, ...theirs]);
  if (
    all.length === ours.size &&
    all.length === theirs.size &&
    String(outage.plan.leftOut) === String(stated.plan.leftOut)
  )
    return [];
  const hasInferredLink = (node: number) =>
    positionsAt(graph, node).some((at) => (graph.ways[at] as number) & INFERRED);
  return all.some(hasInferredLink) ? all.filter(hasInferredLink) : all;
}

/** Lines that leave the model at one of `enclosed` are left to the caller, who has words of its own for them. */
export async function doubtsOfOutage(outage: Outage, enclosed: readonly number[] = []): Promise<Doubts> {
  const { setting, state, members, plan } = outage;
  const { network, asked, linked, options, view, chosenSources } = setting;
  const { supply } = state;
  const doubts = new Doubts(network);
  const membersFor = (node: number) => linked.nodesFor(network.keyOf(node)).flatMap((each) => members.of(each));
  const unlinked = asked.filter((node) => !members.of(node).length && !linked.partsOf(network.keyOf(node)).length);
  doubts.about(
    "NOT_CONNECTED",
    unlinked.filter((node) => !membersFor(node).length),
  );
  doubts.about(
    "NOT_CONNECTED",
    unlinked.filter((node) => membersFor(node).length),
    BY_WHOLE,
  );
  for (const message of unknownMediaAmong(setting, options.media ?? [])) doubts.add("UNKNOWN_MEDIUM", [], message);

  const isOut = new Set(plan.failure.out);
  const lacksSource = (member: number) =>
    isOut.has(member) && !state.hasSource(member) && members.dutyOf(member) !== "vessel";
  const hasNoEnds = (member: number) => !supply.endsOf(member).roots.length && !supply.endsOf(member).sinks.length;
  const isAnyUnfed = !plan.failure.out.length || plan.failure.out.some(hasNoEnds);
  const unfed = asked.filter((node) => isAnyUnfed || membersFor(node).some(lacksSource));
  const gone = unique([...plan.failure.out, ...state.lost]);
  if (unfed.length) doubts.about("NO_SOURCE", unfed);
  else doubts.about("NO_SOURCE", unreachedBeside(outage, gone), UNREACHED);
  if (!chosenSources)
    doubts.about(
      "SOURCE_GUESSED",
      [...state.touched].flatMap((service) => members.map.supplies[service]?.guesses ?? []),
    );

  const drivesNothing = (node: number) =>
    !supply.isConsumer(node) && !members.of(node).some((member) => supply.drives(member));
  const plant = gone.filter((member) => isPlantRole(members.roleOf(member))).map((member) => members.nodeOf(member));
  doubts.about("KNOCK_ON", plant.filter(drivesNothing));
  const isEnclosed = new Set(enclosed);
  doubts.about(
    "OPEN_BEYOND",
    linesLeaving(outage, gone).filter((node) => !isEnclosed.has(node)),
  );
  doubts.about("UNLINKED_CONSUMERS", await unlinkedLike(outage));
  doubts.about("UNKNOWN_DIRECTION", unknownDirectionsIn(outage));
  doubts.about("INFERRED", await restingOnInference(outage));
  if (setting.inferred && !hasSettledModels(view.project)) doubts.add("NOT_SETTLED", []);
  return doubts;
}
