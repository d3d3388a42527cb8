import { compareNaturally, type EntityKey, groupBy, unique } from "../base/index.js";
import { type Reader, viewFrom } from "../building/index.js";
import { feedersOf, networkOf, supplyOf, Trait } from "../network/index.js";
import type { Entity } from "../store/index.js";
import { mediumOfMember } from "./memberMedia.js";

export interface ServiceSupply {
  medium: string | null;
  /** Nearest first. */
  keys: EntityKey[];
}

/** One for each medium that something in a place uses, even if nothing is known to feed it. */
export async function servedBy(reader: Reader, { key }: Entity): Promise<ServiceSupply[]> {
  const view = viewFrom(reader, key);
  const [viewed, contents] = await Promise.all([networkOf(reader, view).then(supplyOf), view.contentsOf([key])]);
  const { network } = viewed;
  const { supply } = viewed.sound;
  const { members } = supply;
  const nodes = unique(contents.map((each) => network.nodeOf(each))).sort((a, b) => a - b);
  const users = nodes.flatMap((node) => members.of(node)).filter((member) => supply.is(member, Trait.USES));
  const byMedium = new Map<string | null, number[]>();
  for (const [service, some] of groupBy(users, (member) => members.serviceOf(member))) {
    const [first, end] = members.inService(service);
    await reader.budget.pace(end - first);
    const medium = mediumOfMember(viewed, some[0] as number);
    byMedium.set(medium, unique([...(byMedium.get(medium) ?? []), ...feedersOf(supply, some)]));
  }
  return [...byMedium]
    .map(([medium, feeders]) => ({ medium, keys: feeders.map((node) => network.keyOf(node)) }))
    .sort((a, b) => Number(!a.medium) - Number(!b.medium) || compareNaturally(a.medium ?? "", b.medium ?? ""));
}
