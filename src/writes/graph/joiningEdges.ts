import { type EntityKey, unique } from "../../base/index.js";
import type { FlowLink, MatchBasis, Places, ProjectView } from "../../building/index.js";
import { networkOf } from "../../network/index.js";
import type { GraphEdge, GraphWriter } from "../../store/index.js";

/** From each to every later one. */
const pairsOf = (keys: readonly EntityKey[]) =>
  keys.flatMap((from, index) => keys.slice(index + 1).map((to) => ({ from, to })));

function samePlaceEdges(places: Places): GraphEdge[] {
  const firsts = places.keys().filter((key) => places.placeOf(key) === key);
  return firsts
    .flatMap((key) => pairsOf(places.copiesOf(key)))
    .map(({ from, to }) => {
      const by = places.matchesOf(from).find(({ key }) => key === to)?.by as MatchBasis;
      return { type: "SAME_PLACE", from, to, properties: { by } };
    });
}

async function containingEdges(view: ProjectView): Promise<GraphEdge[]> {
  const [whereabouts, kindOf] = await Promise.all([view.whereabouts(), view.kinds()]);
  const edges: GraphEdge[] = [];
  for (const to of await view.keys()) {
    if (kindOf(to) !== "Element") continue;
    for (const { location: from, basis } of whereabouts.unstatedPlacesOf(to))
      edges.push({ type: "ALSO_CONTAINS", from, to, properties: { basis } });
    for (const space of whereabouts.spacesOf(to).filter((other) => other !== whereabouts.locate(to, "space")))
      edges.push({ type: "REACHES", from: to, to: space, properties: {} });
  }
  return edges;
}

const linkEdge = ({ from, to, basis, direction, medium, circuit }: FlowLink): GraphEdge => ({
  type: "LINKED_TO",
  from,
  to,
  properties: { basis, direction, ...(medium !== null && { medium }), ...(circuit !== undefined && { circuit }) },
});

/** For each link whose direction was inferred, or whose medium was and is not on its own edge. */
async function inferredFlowEdges(view: ProjectView): Promise<GraphEdge[]> {
  const [{ network }, stated] = await Promise.all([networkOf(view.reader, view), view.statedLinks()]);
  const edges: GraphEdge[] = [];
  const betweenPorts = network.links.count - network.links.others.length;
  for (let index = 0; index < network.links.count; index++) {
    const { from, to, direction, directionInferred, medium } = network.linkAt(index);
    if (!directionInferred && (index >= betweenPorts || medium === stated.at(index).medium)) continue;
    const properties = { direction: directionInferred ? "DIRECTED" : direction, ...(medium !== null && { medium }) };
    edges.push({ type: "ALSO_FLOWS_TO", from, to, properties });
  }
  return edges;
}

/** What the view knows and no single revision's edges show. */
async function edgesOfView(view: ProjectView): Promise<GraphEdge[]> {
  const [places, shared, links] = await Promise.all([view.places(), view.sharedElements(), view.links()]);
  const sameElements = unique(shared.values())
    .flatMap(pairsOf)
    .map((ends): GraphEdge => ({ type: "SAME_ELEMENT", ...ends, properties: {} }));
  const flows = links.others.map(linkEdge).concat(await inferredFlowEdges(view));
  return samePlaceEdges(places).concat(sameElements, await containingEdges(view), flows);
}

/** Compares them with those in the graph, which all carry their project. */
export async function writeJoiningEdges(writer: GraphWriter, state: ProjectView): Promise<void> {
  const project = state.project.id;
  const wanted = (await edgesOfView(state)).map((edge) => ({
    ...edge,
    properties: { ...edge.properties, project },
  }));
  type Row = Required<Pick<GraphEdge, "type" | "properties">> & { sources: EntityKey[]; targets: EntityKey[] };
  const stored = (await writer.read<Row>("graph/joining-edges", { project })).flatMap(
    ({ type, properties, sources, targets }) =>
      sources.map((from, index) => ({ type, from, to: targets[index] as EntityKey, properties })),
  );
  await writer.replaceEdges(stored, wanted);
}
