import { isPresent, once } from "../base/index.js";
import { meaningOfMedium } from "../model/index.js";
import { answersTo, areAlike, type Members, type Network, type ViewedSupply } from "../network/index.js";

/** By a service's members: the first medium that any of its links states. */
const statedInService = new WeakMap<Members, (service: number) => string | null>();

/** As its file names it on the way in, or for a drain on the way out. Else what is known of its service. */
export function mediumOfMember({ network, sound: { supply } }: ViewedSupply, member: number): string | null {
  const { members } = supply;
  const { graph } = members;
  const { collects, kind } = supply.endsOf(member);
  const statedOn = (links: Iterable<number>) => [...links].map((link) => network.mediumOf(link)).find(isPresent);
  const links = members.linksOf(member);
  const own = statedOn(links.filter((link) => (collects ? graph.from : graph.to)[link] === member)) ?? statedOn(links);
  if (own) return own;
  if (!statedInService.has(members))
    statedInService.set(
      members,
      once((service) => firstMediumIn(network, members, service)),
    );
  return statedInService.get(members)?.(members.serviceOf(member)) ?? kind;
}

function firstMediumIn(network: Network, members: Members, service: number): string | null {
  const [first, end] = members.inService(service);
  for (let member = first; member < end; member++)
    for (const link of members.linksOf(member)) if (network.mediumOf(link)) return network.mediumOf(link);
  return null;
}

/** Supply and return are one service. One of which nothing is known may be any that its carrier allows. */
export function memberCarries(viewed: ViewedSupply, member: number, media: readonly string[]): boolean {
  const { supply } = viewed.sound;
  const [medium, carrier] = [mediumOfMember(viewed, member), supply.members.carrierOf(member)];
  return media.some((asked) => {
    const meant = meaningOfMedium(asked);
    if (medium === null) return meant.standardNames.length > 0 && areAlike(meant.carrier ?? null, carrier);
    return (
      answersTo(asked, medium, viewed.inferred) || (meant.kind !== null && meant.kind === supply.endsOf(member).kind)
    );
  });
}
