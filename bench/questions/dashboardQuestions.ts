import type { Server } from "../Server.js";
import { type Campus, Dice } from "./Campus.js";
import { someFilter } from "./filters.js";

type Named = { name: string };
type Sets = (Named & { properties: (Named & { value: unknown })[] })[];
type Count = { totalCount: number };

/** Both sides of one question, each giving the answer in the same shape. */
export type Question = Record<"ours" | "theirs", (server: Server, round: number) => Promise<unknown>>;

const flat = (sets: Sets, parts: Named[]) => [
  sets.flatMap((set) => set.properties.map(({ name, value }) => `${set.name}.${name}=${value}`)).sort(),
  parts.map(({ name }) => name).sort(),
];

export function hundredOf({ ids }: Campus, round: number): string[] {
  const start = new Dice(round).below(ids.length);
  return Array.from({ length: 100 }, (_, i) => ids[(start + i * 7919) % ids.length] as string);
}

export function dashboardQuestions(campus: Campus): Record<string, Question> {
  const { project, revision, ids } = campus;
  const someClasses = (round: number) => new Dice(round).someOf(campus.classes, 6);
  const filterOf = (round: number) => someFilter(campus, new Dice(round));
  return {
    "An element with its parts and properties": {
      async ours(server, round) {
        const { element } = await server.ask<{ element: { sets: Sets; parts: { nodes: Named[] } } }>(
          "query ($id: ID!) { element(id: $id) { name parts { nodes { name } } sets: propertySets { name properties { name value } } } }",
          { id: new Dice(round).oneOf(ids) },
        );
        return flat(element.sets, element.parts.nodes);
      },
      async theirs(server, round) {
        const {
          elements: [element],
        } = await server.ask<{ elements: [{ sets: Sets; parts: Named[] }] }>(
          `query ($id: String) { elements(where: { id: { eq: $id }, revision: { eq: ${revision} } }) { name parts { name } sets { name properties { name value } } } }`,
          { id: new Dice(round).oneOf(ids) },
        );
        return flat(element.sets, element.parts);
      },
    },
    "A filtered page, in six shapes": {
      ours: async (server, round) =>
        (
          await server.ask<{ elements: { nodes: Named[] } }>(
            "query ($filter: EntityFilter) { elements(filter: $filter) { nodes { id name } } }",
            { filter: filterOf(round).ours },
          )
        ).elements.nodes,
      theirs: async (server, round) =>
        (
          await server.ask<{ elements: Named[] }>(
            "query ($where: ElementWhere) { elements(where: $where, sort: [{ id: ASC }], limit: 50) { id name } }",
            { where: filterOf(round).theirs },
          )
        ).elements,
    },
    "Counts by storey, of a few classes": {
      async ours(server, round) {
        const { summary } = await server.ask<{ summary: { rows: { keys: [string | null]; count: number }[] } }>(
          `query ($classes: [String!]) { summary(filter: { project: "${project}", classes: $classes }, groupBy: [{ field: STOREY }], first: 1000) { rows { keys count } } }`,
          { classes: someClasses(round) },
        );
        return summary.rows.flatMap(({ keys: [name], count }) => (name ? `${name} ${count}` : [])).sort();
      },
      async theirs(server, round) {
        const count = "n: elementsConnection(where: { node: { ifcClass: { in: $classes } } }) { totalCount }";
        const { locations } = await server.ask<{ locations: (Named & { n: Count; children: { n: Count }[] })[] }>(
          `query ($classes: [String!]) { locations(where: { revision: { eq: ${revision} }, ifcClass: { eq: "IfcBuildingStorey" } }) { name ${count} children { ${count} } } }`,
          { classes: someClasses(round) },
        );
        return locations
          .map(
            ({ name, n, children }) =>
              `${name} ${children.reduce((sum, room) => sum + room.n.totalCount, n.totalCount)}`,
          )
          .filter((row) => !row.endsWith(" 0"))
          .sort();
      },
    },
    "100 references": {
      ours: async (server, round) =>
        (
          await server.ask<{ _entities: Named[] }>(
            "query ($r: [_Any!]!) { _entities(representations: $r) { ... on Element { name } } }",
            { r: hundredOf(campus, round).map((id) => ({ __typename: "Element", id })) },
          )
        )._entities
          .map(({ name }) => name)
          .sort(),
      theirs: async (server, round) =>
        (
          await server.ask<{ elements: Named[] }>(
            `query ($ids: [String!]) { elements(where: { id: { in: $ids }, revision: { eq: ${revision} } }) { name } }`,
            { ids: hundredOf(campus, round) },
          )
        ).elements
          .map(({ name }) => name)
          .sort(),
    },
  };
}
