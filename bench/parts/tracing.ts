import { type Bench, campusFile } from "../Bench.js";
import { checkAgreement, heading, ms, report, timed, typical } from "../measure.js";
import type { Server } from "../Server.js";
import { interleaved, LARGE, pick, SMALL } from "./scale.js";

const ROUNDS = 20;

// Returning only distinct end nodes lets Neo4j plan its pruning breadth-first search.
const COUNT_DOWNSTREAM = `MATCH (start:Entity {id: $id, revision: $revision})
  MATCH (start)-[:FLOWS_TO*1..]->(other) WITH DISTINCT start, other WHERE other <> start RETURN count(other) AS count`;

const IS_ISOLATOR = "(node:IfcValve OR node:IfcDamper OR node:IfcProtectiveDevice)";
const TO_CLOSE = `MATCH (start:Entity {id: $id, revision: $revision})
  MATCH path = (start)-[:FLOWS_TO*0..]-(inside) WHERE none(node IN nodes(path) WHERE ${IS_ISOLATOR})
  WITH DISTINCT inside OPTIONAL MATCH (inside)-[:FLOWS_TO]-(node) WHERE ${IS_ISOLATOR}
  RETURN collect(DISTINCT node.name) AS close, count(DISTINCT inside) AS enclosed`;

type Isolated = { element: { isolation: { close: { name: string }[]; enclosed: { totalCount: number } } } };

/** What to shut and what lies within. Plenum alone can say who loses service, so that has no peer. */
async function isolating(bench: Bench, server: Server, ids: string[], revision: number): Promise<void> {
  const isolate = (round: number, more = "") =>
    server.ask<Isolated>(
      `query ($id: ID!) { element(id: $id) { isolation { close { name } enclosed { totalCount } ${more} } } }`,
      { id: pick(ids, round) },
    );
  const byCypher = (round: number) =>
    bench.cypher<{ close: string[]; enclosed: number }>(TO_CLOSE, { id: pick(ids, round), revision });
  for (const round of [0, 1, 2]) {
    const [{ close, enclosed }, [row]] = [(await isolate(round)).element.isolation, await byCypher(round)];
    checkAgreement(
      "the isolation",
      [close.map(({ name }) => name).sort(), enclosed.totalCount],
      [row?.close.sort(), row?.enclosed],
    );
  }
  const [ours, cypher] = await interleaved(40, isolate, byCypher);
  report(
    "An isolation: what to shut, and what lies within",
    ms(ours),
    `the same in Cypher ${ms(cypher)}`,
    ours / cypher,
  );
  report(
    "The same, with who loses service",
    ms(await typical(40, (round) => isolate(round + 80, "affected { totalCount nodes { name } }"))),
  );
}

export async function tracing(bench: Bench): Promise<void> {
  heading("Traces on a looped network");
  const times: number[] = [];
  for (const elements of [SMALL, LARGE]) {
    const modelId = `network${elements}/model`;
    await (await bench.server()).timedLoad(modelId, campusFile({ elements, networksOnly: true }));
    const [server, revision] = [await bench.serve(), await bench.revisionKey(modelId)];
    const ids = (
      await bench.cypher<{ id: string }>("MATCH (coil:IfcCoil {revision: $revision}) RETURN coil.id AS id", {
        revision,
      })
    ).map(({ id }) => id);
    const trace = (round: number) =>
      server.ask<{ element: { trace: { steps: { totalCount: number } } } }>(
        "query ($id: ID!) { element(id: $id) { trace { steps { totalCount nodes { depth certain element { name } } } } } }",
        { id: pick(ids, round) },
      );
    const first = await timed(() => trace(0));
    times.push(await typical(ROUNDS, trace));
    if (elements === LARGE) {
      const count = async (round: number) =>
        (await bench.cypher<{ count: number }>(COUNT_DOWNSTREAM, { id: pick(ids, round), revision }))[0]?.count;
      const reached = (await trace(1)).element.trace.steps.totalCount;
      checkAgreement("the trace", reached, await count(1));
      const [cypher, [small = 0, large = 0]] = [await typical(ROUNDS, count), times];
      report(
        `A trace that reaches ${reached.toLocaleString("en-US")}, with its count and first page`,
        ms(large),
        `Neo4j's pruned match, count only ${ms(cypher)}`,
        large / cypher,
        { atMost: 0.333 },
      );
      await isolating(bench, server, ids, revision);
      report("The first trace of a new process", ms(first), "", first / cypher);
      report("A trace in ten times the network", ms(large), `10,000 elements ${ms(small)}`, large / small, {
        atMost: 10,
      });
    }
    await server.stop();
  }
}
