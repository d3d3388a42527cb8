import { type EntityKey, isPresent, sortedPaced } from "../base/index.js";
import type { ByKey, LinkColumn, ProjectView, Reader } from "../building/index.js";
import { cellsIn, incoming, incomingIn, kindsIn, outgoing, outgoingIn, ranksIn, viewFrom } from "../building/index.js";
import { IN, networkOf, OUT, positionsAt } from "../network/index.js";
import type { Entity } from "../store/index.js";
import { checkDepth } from "./traces.js";

export type Relation =
  | "PART"
  | "PARENT"
  | "CONTENT"
  | "CONTAINER"
  | "OCCURRENCE"
  | "TYPE"
  | "PORT"
  | "OWNER"
  | "MEMBER"
  | "GROUP"
  | "DOWNSTREAM"
  | "UPSTREAM";

export interface TraversalStep {
  key: EntityKey;
  depth: number;
  via: Relation;
  previous: EntityKey;
}

const STEPS_BETWEEN_PAUSES = 4000;

type Follow = (key: EntityKey) => Promise<readonly EntityKey[]> | readonly EntityKey[];

/** Every entity that any mix of the relations reaches, once, by depth and then id. */
export async function traverse(
  reader: Reader,
  start: Entity,
  via: readonly Relation[],
  maxDepth?: number | null,
): Promise<TraversalStep[]> {
  checkDepth(maxDepth);
  const relations = await Promise.all(
    [...new Set(via)].map(async (relation) => [relation, await follower(reader, start, relation)] as const),
  );
  const seen = new Set([start.key]);
  // A shared element is one: a loop must not come back to the start by way of its copy.
  if (via.includes("DOWNSTREAM") || via.includes("UPSTREAM")) {
    const { network } = await networkOf(reader, viewFrom(reader, start.key));
    seen.add(network.keyOf(network.nodeOf(start.key)));
  }
  const steps: TraversalStep[] = [];
  const ranks = await ranksIn(reader, viewFrom(reader, start.key).revisions);
  const byId = (a: TraversalStep, b: TraversalStep) => ranks.of(a.key) - ranks.of(b.key);
  let [level, work] = [[start.key], 0];
  for (let depth = 1; level.length && depth <= (maxDepth ?? Infinity); depth++) {
    const reached: TraversalStep[] = [];
    for (const previous of level) {
      for (const [relation, follow] of relations) {
        const following = follow(previous);
        for (const key of following instanceof Promise ? await following : following) {
          if (!seen.has(key)) reached.push({ key, depth, via: relation, previous });
          seen.add(key);
          if (++work % STEPS_BETWEEN_PAUSES === 0) await reader.budget.pace(STEPS_BETWEEN_PAUSES);
        }
      }
      if (++work % STEPS_BETWEEN_PAUSES === 0) await reader.budget.pace(STEPS_BETWEEN_PAUSES);
    }
    const inOrder =
      reached.length > STEPS_BETWEEN_PAUSES ? await sortedPaced(reader.budget, reached, byId) : reached.sort(byId);
    for (const step of inOrder) steps.push(step);
    level = inOrder.map(({ key }) => key);
  }
  return steps;
}

/** A place holds such a part only by way of its whole. */
async function partsMovedWithWholes(reader: Reader, view: ProjectView): Promise<ByKey<boolean>> {
  const { moves } = await view.whereabouts();
  const ownRoomOf = moves.size ? await cellsIn(reader, view.revisions, "room") : undefined;
  return (key) => moves.has(key) && ownRoomOf?.(key) === null;
}

async function follower(reader: Reader, start: Entity, relation: Relation): Promise<Follow> {
  const view = viewFrom(reader, start.key);
  const forward = (column: LinkColumn) => outgoingIn(reader, view.revisions, column);
  const backward = (column: LinkColumn) => incomingIn(reader, view.revisions, column);
  switch (relation) {
    case "PART":
    case "PARENT": {
      const kindOf = await kindsIn(reader, view.revisions);
      const isWhole = (key: EntityKey) => kindOf(key) === "Element" || kindOf(key) === "ElementType";
      const linked = await (relation === "PART" ? forward("parts") : backward("parts"));
      return relation === "PART" ? (key) => (isWhole(key) ? linked(key) : []) : (key) => linked(key).filter(isWhole);
    }
    case "CONTENT": {
      const whereabouts = await view.whereabouts();
      const { places } = whereabouts;
      const movesWithWhole = await partsMovedWithWholes(reader, view);
      return async (key) => {
        const held = await Promise.all(places.copiesOf(key).map((copy) => incoming(reader, copy, "holder")));
        const staying = held.flat().filter((content) => !whereabouts.moves.has(content));
        const found = whereabouts
          .alsoIn([key])
          .filter((other) => whereabouts.holdersOf(other).includes(places.placeOf(key)) && !movesWithWhole(other));
        return [...staying.map((content) => places.placeOf(content)), ...found];
      };
    }
    case "DOWNSTREAM":
    case "UPSTREAM": {
      const { network } = await networkOf(reader, view);
      const { graph } = network;
      const open = relation === "DOWNSTREAM" ? OUT : IN;
      return (key) =>
        positionsAt(graph, network.nodeOf(key))
          .filter((at) => (graph.ways[at] as number) & open)
          .map((at) => network.keyOf(graph.neighbours[at] as number));
    }
    case "CONTAINER": {
      const whereabouts = await view.whereabouts();
      const { places } = whereabouts;
      const movesWithWhole = await partsMovedWithWholes(reader, view);
      return async (key) => {
        if (places.has(key)) return [places.parentOf(key)].filter(isPresent);
        if (whereabouts.moves.has(key))
          return movesWithWhole(key) ? [] : [whereabouts.containerOf(key)].filter(isPresent);
        const [room] = whereabouts.unstatedPlacesOf(key).filter(({ location }) => places.kindOf(location) === "SPACE");
        return [...(await outgoing(reader, key, "holder")), ...(room ? [room.location] : [])];
      };
    }
    case "TYPE":
      return forward("type");
    case "OCCURRENCE":
      return backward("type");
    case "PORT":
      return forward("ports");
    case "OWNER":
      return backward("ports");
    case "GROUP":
      return forward("groups");
    case "MEMBER":
      return backward("groups");
  }
}
