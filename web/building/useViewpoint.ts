import { useAddress } from "../address";
import { type EntityFilter, graphql } from "../api/graphql";
import { type Query, useQuery } from "../api/useQuery";
import { byName, nameOf } from "../words";
import { idsOf } from "./marks";

const STOREYS = graphql(`query Storeys($project: ID!) {
  project(id: $project) { models { id current { number geometry } } }
  locations(filter: { project: $project, classes: ["IfcBuildingStorey"], distinct: true }, first: 1000) {
    nodes { id name longName ifcClass elevation parent { name } matches: sameAs { location { id } } children(first: 0) { totalCount } }
  }
}`);

export interface Storey {
  id: string;
  /** Its own, and those of its copies in other models. */
  ids: string[];
  label: string;
}

/** Which part of a project is looked at, and how. */
export interface Viewpoint {
  project: string;
  query: Query<unknown>;
  /** Those that have bodies, each as `id@revision`. */
  models: string[];
  storeys: Storey[];
  is3d: boolean;
  /** In 3D, none means the whole building. */
  storey: Storey | undefined;
  /** Keeps what can be seen. There is none while it loads, or where there is nothing to draw. */
  filter: EntityFilter | undefined;
}

/** `start` is the storey to show until the reader chooses one. */
export function useViewpoint(project: string, start?: string): Viewpoint {
  const { address } = useAddress();
  const query = useQuery(STOREYS, { project });
  const models = (query.data?.project?.models ?? []).filter(({ current }) =>
    ["READY", "PARTIAL"].includes(current.geometry),
  );
  const found = (query.data?.locations.nodes ?? []).toSorted((a, b) => (a.elevation ?? 0) - (b.elevation ?? 0));
  const isCampus =
    new Set(found.map(({ parent }) => parent?.name)).size > 1 && new Set(found.map(nameOf)).size < found.length;
  if (isCampus) found.sort((a, b) => byName(a.parent?.name ?? "", b.parent?.name ?? ""));
  const storeys = found.map((each) => ({
    id: each.id,
    ids: idsOf(each),
    label: isCampus ? `${each.parent?.name ?? "Unnamed"}, ${nameOf(each)}` : nameOf(each),
  }));
  const named = (id: string | undefined) => storeys.find(({ ids }) => id && ids.includes(id));
  const withRooms = found.filter(({ children }) => children.totalCount);
  const isAboveGround = ({ elevation }: { elevation: number | null }) => (elevation ?? 0) > -1;
  const entrance = withRooms.find(isAboveGround) ?? withRooms[0] ?? found.find(isAboveGround) ?? found[0];
  const is3d = address.show === "3d";
  const storey = named(address.storey) ?? (is3d ? undefined : (named(start) ?? named(entrance?.id)));
  return {
    project,
    query,
    models: models.map(({ id, current }) => `${id}@${current.number}`),
    storeys,
    is3d,
    storey,
    filter: models.length ? { project, location: storey && { ids: [storey.id] } } : undefined,
  };
}
