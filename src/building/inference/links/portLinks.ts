import type { FlowCarrier, Point } from "../../../model/index.js";
import { boxAt, gapBetween, grownBox, isConduit, roundedTo } from "../../../model/index.js";
import { pairName } from "../../FlowLinks.js";
import { portCarriersIn } from "../../flowRolesIn.js";
import type { FoundLinks } from "../../foundLinks.js";
import { boxSearch } from "./boxSearch.js";
import type { Layout, PlacedElement, PlacedPort } from "./Layout.js";
import { linkOfPorts } from "./linkOfPorts.js";
import type { Survey } from "./Survey.js";

/** In metres. At 10 mm, one pair in five is wrong. */
const GAPS = [0.001, 0.003];
const LIKELY_GAP = 0.1;
const MAX_LIKELY = 3;
/** More ports than this in one spot were put there for want of a position. */
const MAX_CROWD = 24;

interface Loose {
  port: PlacedPort;
  position: Point;
  owner: PlacedElement;
  carrier: FlowCarrier | null;
}

export interface PortLinks extends Pick<FoundLinks, "links" | "likely"> {
  /** The pairs of elements whose ports coincide but leave a doubt, which their bodies cannot settle. */
  doubted: Set<string>;
}

/** Joins loose ports that coincide, where each is the other's only candidate. */
export async function findPortLinks(survey: Survey, layout: Layout): Promise<PortLinks> {
  const { reader, view, joins } = survey;
  const carrierOf = await portCarriersIn(reader, view.revisions);
  const loose = layout.elements.flatMap((owner) =>
    owner.openPorts.flatMap((port): Loose[] => {
      const carrier = carrierOf(port.key) ?? (isConduit(owner.role) ? (owner.role.carrier ?? null) : null);
      return port.position && !joins.isUsed(port.key) ? [{ port, position: port.position, owner, carrier }] : [];
    }),
  );
  const portsIn = boxSearch(loose, ({ position }) => boxAt(position));
  const gapOf = (a: Loose, b: Loose) => gapBetween(boxAt(a.position), boxAt(b.position));
  const isFree = ({ port }: Loose) => !joins.isUsed(port.key);
  function around(one: Loose, gap: number): Loose[] {
    const near = portsIn(grownBox(boxAt(one.position), gap));
    return (near.length > MAX_CROWD ? [] : near).filter(
      (other) =>
        isFree(other) &&
        gapOf(one, other) <= gap &&
        layout.mayJoin(one.owner, other.owner) &&
        joins.oneOf(one.owner.key) !== joins.oneOf(other.owner.key) &&
        (!one.carrier || !other.carrier || one.carrier === other.carrier),
    );
  }
  const linkOf = (a: Loose, b: Loose) => linkOfPorts(a.port, b.port, "GEOMETRY");
  const candidates = (one: Loose, gap: number) =>
    around(one, gap).filter((other) => linkOf(one, other).direction !== "CONFLICTING");

  const found: PortLinks = { links: [], likely: [], doubted: new Set() };
  for (const gap of GAPS) {
    const links = loose.filter(isFree).flatMap((one) => {
      const [other, rival] = candidates(one, gap);
      if (!other || rival || survey.ranks.of(one.port.key) > survey.ranks.of(other.port.key)) return [];
      return candidates(other, gap).length === 1 ? [linkOf(one, other)] : [];
    });
    for (const link of links) {
      joins.add(link);
      found.links.push(link);
    }
  }

  const offered = new Set<string>();
  for (const one of loose.filter(isFree)) {
    for (const other of around(one, Math.max(...GAPS))) found.doubted.add(pairName(one.owner.key, other.owner.key));
    const near = around(one, LIKELY_GAP).filter((other) => !joins.has(one.owner.key, other.owner.key));
    for (const other of near.sort((a, b) => gapOf(one, a) - gapOf(one, b)).slice(0, MAX_LIKELY)) {
      const [link, gap, pair] = [linkOf(one, other), gapOf(one, other), pairName(one.port.key, other.port.key)];
      // Two outlets side by side are just that, unless they are in the very same spot.
      if (offered.has(pair) || (link.direction === "CONFLICTING" && gap > Math.max(...GAPS))) continue;
      offered.add(pair);
      found.likely.push({ ...link, gap: roundedTo(gap, 10_000) });
    }
  }
  return found;
}
