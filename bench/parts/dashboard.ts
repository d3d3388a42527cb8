import { fileURLToPath } from "node:url";
import type { Bench } from "../Bench.js";
import { checkAgreement, heading, perSecond, report, throughput } from "../measure.js";
import { peerNamed } from "../peers/install.js";
import type { Server } from "../Server.js";
import { definitionOf } from "./finding.js";
import { elementIds, LARGE, pick } from "./scale.js";

const CLIENTS = 16;
const SECONDS = 5;

type Named = { name: string };
type Sets = (Named & { properties: (Named & { value: unknown })[] })[];
type Count = { totalCount: number };

/** Both sides of one question, each giving the answer in the same shape. */
export type Question = Record<"ours" | "theirs", (server: Server, round: number) => Promise<unknown>>;

const flat = (sets: Sets, parts: Named[]) => [
  sets.flatMap((set) => set.properties.map(({ name, value }) => `${set.name}.${name}=${value}`)).sort(),
  parts.map(({ name }) => name).sort(),
];

export async function dashboardQuestions(bench: Bench, elements: number): Promise<Record<string, Question>> {
  const [project, modelId] = [`campus${elements}`, `campus${elements}/model`];
  const [ids, revision] = [await elementIds(bench, modelId), await bench.revisionKey(modelId)];
  const definition = await definitionOf(bench, revision, "RatedPower");
  const rows = await bench.cypher<{ name: string; key: number }>(
    "MATCH (entity:Entity {revision: $revision}) WHERE entity:Element OR entity:IfcBuildingStorey RETURN DISTINCT entity.ifcClass AS name, entity.classKey AS key",
    { revision },
  );
  const [storeyKey, classes] = [
    rows.find(({ name }) => name === "IfcBuildingStorey")?.key,
    rows.filter(({ name }) => name !== "IfcBuildingStorey"),
  ];
  const someClasses = (round: number) =>
    classes.filter((_, i) => (Math.imul(round + 1, 2654435761) >>> (i % 28)) % 8 === 7 || i === round % classes.length);
  const hundred = (round: number) => Array.from({ length: 100 }, (_, i) => pick(ids, round * 100 + i));
  const band = (round: number) => ({ from: ((round * 7919) % 99_000) + 0.05, to: ((round * 7919) % 99_000) + 1000.05 });
  return {
    "An element with its parts and properties": {
      async ours(server, round) {
        const { element } = await server.ask<{ element: { sets: Sets; parts: { nodes: Named[] } } }>(
          "query ($id: ID!) { element(id: $id) { name parts { nodes { name } } sets: propertySets { name properties { name value } } } }",
          { id: pick(ids, round) },
        );
        return flat(element.sets, element.parts.nodes);
      },
      async theirs(server, round) {
        const {
          elements: [element],
        } = await server.ask<{ elements: [{ sets: Sets; parts: Named[] }] }>(
          `query ($id: String) { elements(where: { id: { eq: $id }, revision: { eq: ${revision} } }) { name parts { name } sets { name properties { name value } } } }`,
          { id: pick(ids, round) },
        );
        return flat(element.sets, element.parts);
      },
    },
    "A page of one class, filtered by a property": {
      ours: async (server, round) =>
        (
          await server.ask<{ elements: { nodes: Named[] } }>(
            `query ($from: Float, $to: Float) { elements(filter: { project: "${project}", classes: ["IfcFan"], properties: [{ name: "RatedPower", number: { gte: $from, lt: $to } }] }) { nodes { id name } } }`,
            band(round),
          )
        ).elements.nodes,
      theirs: async (server, round) =>
        (
          await server.ask<{ elements: Named[] }>(
            `query ($from: Float, $to: Float) { elements(where: { classKey: { eq: ${classes.find(({ name }) => name === "IfcFan")?.key} }, sets: { some: { name: { eq: "Mechanical" }, properties: { some: { definition: { eq: ${definition} }, lookup: { gte: $from, lt: $to } } } } } }, sort: [{ id: ASC }], limit: 50) { id name } }`,
            band(round),
          )
        ).elements,
    },
    "Counts by storey, of a few classes": {
      async ours(server, round) {
        const { summary } = await server.ask<{ summary: { rows: { keys: [string | null]; count: number }[] } }>(
          `query ($classes: [String!]) { summary(filter: { project: "${project}", classes: $classes }, groupBy: [{ field: STOREY }], first: 1000) { rows { keys count } } }`,
          { classes: someClasses(round).map(({ name }) => name) },
        );
        return summary.rows.flatMap(({ keys: [name], count }) => (name ? `${name} ${count}` : [])).sort();
      },
      async theirs(server, round) {
        const count = "n: elementsConnection(where: { node: { classKey: { in: $keys } } }) { totalCount }";
        const { locations } = await server.ask<{ locations: (Named & { n: Count; children: { n: Count }[] })[] }>(
          `query ($keys: [Float!]) { locations(where: { classKey: { eq: ${storeyKey} } }) { name ${count} children { ${count} } } }`,
          { keys: someClasses(round).map(({ key }) => key) },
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
            { r: hundred(round).map((id) => ({ __typename: "Element", id })) },
          )
        )._entities
          .map(({ name }) => name)
          .sort(),
      theirs: async (server, round) =>
        (
          await server.ask<{ elements: Named[] }>(
            `query ($ids: [String!]) { elements(where: { id: { in: $ids }, revision: { eq: ${revision} } }) { name } }`,
            { ids: hundred(round) },
          )
        ).elements
          .map(({ name }) => name)
          .sort(),
    },
  };
}

/** Reads every element once, as a server that has run for a while has. No question is asked, so no answer is cached. */
async function warm(server: Server): Promise<void> {
  type Page = { elements: { pageInfo: { endCursor: string; hasNextPage: boolean } } };
  for (let after: string | undefined, more = true; more; ) {
    const { elements }: Page = await server.ask(
      `query ($after: String) { elements(filter: { project: "campus${LARGE}" }, first: 1000, after: $after) { pageInfo { endCursor hasNextPage } nodes { property(name: "Mark") { name } } } }`,
      { after },
    );
    [after, more] = [elements.pageInfo.endCursor, elements.pageInfo.hasNextPage];
  }
}

export async function dashboard(bench: Bench): Promise<void> {
  heading(`Dashboard queries from ${CLIENTS} clients`);
  await bench.campus(LARGE);
  const peer = await bench.serve({}, [
    "--import",
    "tsx",
    fileURLToPath(new URL("../peers/neo4jGraphqlServer.ts", import.meta.url)),
  ]);
  const [cached, uncached] = [await bench.serve(), await bench.serve({ PLENUM_CACHE_MB: "0" })];
  await warm(cached);
  for (const [title, { ours, theirs }] of Object.entries(await dashboardQuestions(bench, LARGE))) {
    for (let round = 0; round < 5; round++) checkAgreement(title, await ours(cached, round), await theirs(peer, round));
    // The timed rounds have other arguments than those that warm the code up.
    const rate = async (ask: Question["ours"], server: Server) => {
      await throughput(CLIENTS, SECONDS, (round) => ask(server, round + 50_000));
      return throughput(CLIENTS, SECONDS, (round) => ask(server, round + 5));
    };
    const [theirRate, warmRate, coldRate] = [
      await rate(theirs, peer),
      await rate(ours, cached),
      await rate(ours, uncached),
    ];
    report(title, perSecond(warmRate), `${peerNamed("@neo4j/graphql")} ${perSecond(theirRate)}`, warmRate / theirRate, {
      atLeast: 3,
    });
    report("The same, caches off", perSecond(coldRate), "", coldRate / theirRate, { atLeast: 1 });
  }
  const [ids, revision] = [
    await elementIds(bench, `campus${LARGE}/model`),
    await bench.revisionKey(`campus${LARGE}/model`),
  ];
  const bare = (round: number) =>
    bench.database.read("entities/by-id", {
      wanted: Array.from({ length: 100 }, (_, i) => [pick(ids, round * 100 + i), revision]),
    });
  report(
    "Floor: the Cypher of 100 references through the driver alone",
    "",
    perSecond(await throughput(CLIENTS, SECONDS, bare)),
  );
  await Promise.all([peer, cached, uncached].map((server) => server.stop()));
}
