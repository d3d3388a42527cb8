import { type EntityKey, isPresent } from "../base/index.js";
import type { FactBasis } from "../model/index.js";
import type { ByKey } from "./byKey.js";
import { type FlowLink, type FlowLinks, isInferred, pairName } from "./FlowLinks.js";
import type { SharedElements } from "./sharedElements.js";

export type LikelyLink = FoundLinks["likely"][number];

/** What settling found out about a project's networks. */
export interface FoundLinks {
  links: FlowLink[];
  /** Those that may be meant, but were not made, each with the gap between its ports in metres. */
  likely: (FlowLink & { gap: number })[];
  /** An element that sits on the link between two others. */
  splits: [a: EntityKey, b: EntityKey, between: EntityKey][];
  /** Of the stated links that have none of their own. */
  media: [from: EntityKey, to: EntityKey, medium: string][];
}

export const NO_FOUND_LINKS: FoundLinks = { links: [], likely: [], splits: [], media: [] };

/** The same, with each key put through `map`. What names an element that it does not know is left out. */
export function mapFoundLinks(
  { links, likely, splits, media }: FoundLinks,
  map: ByKey<EntityKey | undefined>,
): FoundLinks {
  const mapPort = (port?: EntityKey) => (port === undefined ? undefined : map(port));
  function mapLink<Link extends FlowLink>(link: Link) {
    const [from, to] = [map(link.from), map(link.to)];
    if (from === undefined || to === undefined) return [];
    return [{ ...link, from, to, fromPort: mapPort(link.fromPort), toPort: mapPort(link.toPort) }];
  }
  return {
    links: links.flatMap(mapLink),
    likely: likely.flatMap(mapLink),
    splits: splits
      .map((keys) => keys.map(map))
      .filter((keys): keys is [EntityKey, EntityKey, EntityKey] => keys.every(isPresent)),
    media: media
      .map(([from, to, medium]) => [map(from), map(to), medium])
      .filter((row): row is [EntityKey, EntityKey, string] => row.every(isPresent)),
  };
}

/** What people said of links. */
export interface LinkDecisions {
  added: FlowLink[];
  rejected: FlowLink[];
}

/** Names a link's two elements, whichever copies of them it joins. */
export const pairsAmong =
  (shared: SharedElements) =>
  ({ from, to }: Pick<FlowLink, "from" | "to">): string =>
    pairName(shared.get(from)?.[0] ?? from, shared.get(to)?.[0] ?? to);

/** A person who adds a link that was found, or thought likely, confirms it with all that is known of it. */
function confirmed(added: FlowLink, found: FlowLink | undefined, shared: SharedElements): FlowLink {
  if (!found) return added;
  const isSameWay = found.from === added.from || shared.get(found.from)?.includes(added.from);
  const [fromPort, toPort] = isSameWay ? [found.fromPort, found.toPort] : [found.toPort, found.fromPort];
  return { ...added, fromPort, toPort, medium: added.medium ?? found.medium, circuit: found.circuit };
}

/** The files' links, people's, and those that were found where neither has a word to say. */
export function withFoundLinks(
  stated: FlowLinks,
  found: FoundLinks,
  { added, rejected }: LinkDecisions,
  shared: SharedElements,
): FlowLinks {
  if (!found.links.length && !found.media.length && !(found.likely.length && added.length)) return stated;
  const pairOf = pairsAmong(shared);
  const inFiles = stated.betweenPorts();
  const [filed, decided] = [new Set(inFiles.map(pairOf)), new Set(added.concat(rejected).map(pairOf))];
  const known = new Map([...found.likely, ...found.links].map((link) => [pairOf(link), link]));
  const others = added
    .map((link) => confirmed(link, known.get(pairOf(link)), shared))
    .concat(found.links.filter((link) => !filed.has(pairOf(link)) && !decided.has(pairOf(link))));

  const bases = new Map(others.map((link) => [pairOf(link), link.basis]));
  const splits = new Map<string, FactBasis>();
  for (const [a, b, between] of found.splits) {
    const halves = [a, b].map((from) => bases.get(pairOf({ from, to: between })));
    if (halves.every(isPresent)) splits.set(pairOf({ from: a, to: b }), halves.find(isInferred) ?? "FILE");
  }
  const media = new Map(found.media.map(([from, to, medium]) => [pairOf({ from, to }), medium]));
  const amendments = new Map<number, Partial<FlowLink>>();
  inFiles.forEach((link, index) => {
    const [splitBy, medium] = [splits.get(pairOf(link)), media.get(pairOf(link))];
    if (splitBy || medium) amendments.set(index, { splitBy, medium: link.medium ?? medium ?? null });
  });
  const split = (link: FlowLink) => (splits.has(pairOf(link)) ? { ...link, splitBy: splits.get(pairOf(link)) } : link);
  return stated.with(others.map(split), amendments);
}

export interface LinksOfPort {
  link?: FlowLink;
  /** Nearest first. */
  likely: LikelyLink[];
}

export function linksByPort(
  made: FlowLink[],
  likely: LikelyLink[],
  rejected: FlowLink[],
  shared: SharedElements,
): Map<EntityKey, LinksOfPort> {
  const byPort = new Map<EntityKey, LinksOfPort>();
  const portsOf = ({ fromPort, toPort }: FlowLink) => [fromPort, toPort].filter(isPresent);
  for (const link of made) for (const port of portsOf(link)) byPort.set(port, { link, likely: [] });
  const pairOf = pairsAmong(shared);
  const decided = new Set(made.concat(rejected).map(pairOf));
  for (const link of likely.toSorted((a, b) => a.gap - b.gap)) {
    if (decided.has(pairOf(link)) || portsOf(link).some((port) => byPort.get(port)?.link)) continue;
    for (const port of portsOf(link)) byPort.set(port, { likely: [...(byPort.get(port)?.likely ?? []), link] });
  }
  return byPort;
}
