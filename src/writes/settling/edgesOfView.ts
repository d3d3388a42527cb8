import { type EntityKey, unique } from "../../base/index.js";
import {
  type FlowLink,
  keysOfRevision,
  kindsIn,
  type MatchBasis,
  type Places,
  type ProjectView,
  type Reader,
} from "../../building/index.js";
import type { JoiningEdge } from "../../store/index.js";

/** From each to every later one. */
const pairsOf = (keys: readonly EntityKey[]) =>
  keys.flatMap((from, index) => keys.slice(index + 1).map((to) => ({ from, to })));

function samePlaceEdges(places: Places): JoiningEdge[] {
  const firsts = places.keys().filter((key) => places.placeOf(key) === key);
  return firsts
    .flatMap((key) => pairsOf(places.copiesOf(key)))
    .map(({ from, to }) => {
      const by = places.matchesOf(from).find(({ key }) => key === to)?.by as MatchBasis;
      return { type: "SAME_PLACE", from, to, properties: { by } };
    });
}

async function containingEdges(reader: Reader, view: ProjectView): Promise<JoiningEdge[]> {
  const [whereabouts, kindOf] = await Promise.all([view.whereabouts(), kindsIn(reader, view.revisions)]);
  const edges: JoiningEdge[] = [];
  for (const revision of view.revisions) {
    for (const to of keysOfRevision(revision)) {
      if (kindOf(to) !== "Element") continue;
      for (const { location: from, basis } of whereabouts.unstatedPlacesOf(to))
        edges.push({ type: "ALSO_CONTAINS", from, to, properties: { basis } });
      for (const space of whereabouts.spacesOf(to).filter((other) => other !== whereabouts.locate(to, "space")))
        edges.push({ type: "REACHES", from: to, to: space, properties: {} });
    }
  }
  return edges;
}

const linkEdge = ({ from, to, basis, direction, medium, circuit }: FlowLink): JoiningEdge => ({
  type: "LINKED_TO",
  from,
  to,
  properties: { basis, direction, ...(medium !== null && { medium }), ...(circuit !== undefined && { circuit }) },
});

/** What the view knows and no single revision's edges show. */
export async function edgesOfView(reader: Reader, view: ProjectView): Promise<JoiningEdge[]> {
  const [places, shared, links] = await Promise.all([view.places(), view.sharedElements(), view.links()]);
  const sameElements = unique(shared.values())
    .flatMap(pairsOf)
    .map((ends): JoiningEdge => ({ type: "SAME_ELEMENT", ...ends, properties: {} }));
  return samePlaceEdges(places).concat(sameElements, await containingEdges(reader, view), links.others.map(linkEdge));
}
