import { mistakeIn, quoted, unique } from "../base/index.js";
import type { Reader } from "../building/index.js";
import { labelOf } from "../model/index.js";
import { countLosses, dependantsByNode, singleFailuresOf, type Targets, Trait } from "../network/index.js";
import type { Entity } from "../store/index.js";
import { memberCarries } from "./memberMedia.js";
import { entitiesInView, type IsolationOptions, type Situation, situationOf, viewOfFirst } from "./outageSetting.js";

export interface Causes extends Situation {
  /** Those with the fewest dependants first. */
  nodes: number[];
}

/** An element in its services, or a place in those of its consumers. */
async function membersFor(situation: Situation, entity: Entity, field: string): Promise<number[]> {
  const { view, network, linked, options, before } = situation;
  const { supply } = before;
  if (entity.kind !== "Element" && entity.kind !== "Location")
    throw mistakeIn(field, `\`${field}\`: ${labelOf(entity)} is neither an element nor a place.`, "WRONG_KIND");
  const contents = entity.kind === "Location" ? await view.contentsOf([entity.key]) : undefined;
  const nodes = contents?.map((key) => network.nodeOf(key)).filter((node) => supply.isConsumer(node));
  const members = unique(nodes ?? linked.nodesFor(entity.key)).flatMap((node) => supply.members.of(node));
  // Plant does not need the service that it makes.
  const isNeeded = (member: number) => !supply.is(member, Trait.ROOT) || supply.is(member, Trait.USES);
  return members.filter(
    (member) =>
      isNeeded(member) &&
      before.sound.isServed(member) &&
      (!options.media || memberCarries(situation, member, options.media)),
  );
}

/** Null if the model gives one of `of` no service to lose. */
export async function outageCauses(
  reader: Reader,
  of: string[],
  working: string[],
  options: IsolationOptions,
): Promise<Causes | null> {
  const view = await viewOfFirst(reader, of);
  view.noticeIfUnsettled();
  const situation = await situationOf(view, options);
  const { network, linked, before, off } = situation;
  const [failing, running] = [
    await entitiesInView(view, unique(of), "of"),
    await entitiesInView(view, working, "working"),
  ];
  const named = [...failing, ...running];
  const lists = await Promise.all(
    named.map((entity, at) => membersFor(situation, entity, at < failing.length ? "of" : "working")),
  );

  const service = options.media ? `the service ${options.media.map(quoted).join(" or ")}` : "any service";
  for (const [at, entity] of named.entries()) {
    const members = lists[at] as number[];
    if (!members.length)
      reader.notices.add("NO_SERVICE", () => `No source is known to give ${labelOf(entity)} ${service}.`);
    else if (!members.every((member) => before.isServed(member)))
      reader.notices.add(
        "NO_SERVICE",
        () => `${labelOf(entity)} lacks a service already, because of something that is marked as off.`,
      );
  }
  if (lists.slice(0, failing.length).some((members) => !members.length)) return null;

  // Each that fails counts 1, and each that works more than all of those, so only a cause comes to their number.
  const targets = lists.flatMap((members, name): Targets => members.map((member) => [member, name]));
  const weightOf = (name: number) => (name < failing.length ? 1 : failing.length + 1);
  const counts = await countLosses(await singleFailuresOf(situation, off), { targets, weightOf }, reader.budget);
  const dependants = await dependantsByNode(situation, off);
  const elements = named.filter(({ kind }) => kind === "Element");
  const isNamed = new Set(elements.flatMap(({ key }) => linked.nodesFor(key)));
  const nodes: number[] = [];
  for (let node = 0; node < network.graph.nodeCount; node++)
    if (counts[node] === failing.length && !isNamed.has(node)) nodes.push(node);
  return { ...situation, nodes: nodes.sort((a, b) => (dependants[a] as number) - (dependants[b] as number)) };
}
