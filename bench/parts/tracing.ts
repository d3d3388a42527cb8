import { type Bench, campusFile } from "../Bench.js";
import { checkAgreement, heading, ms, report, timed, typical } from "../measure.js";
import { LARGE, pick, SMALL } from "./scale.js";

// Returning only distinct end nodes lets Neo4j plan its pruning breadth-first search.
const COUNT_DOWNSTREAM = `MATCH (start:Entity {id: $id, revision: $revision})
  MATCH (start)-[:FLOWS_TO*1..]->(other) WITH DISTINCT start, other WHERE other <> start RETURN count(other) AS count`;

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
    const isolate = (round: number) =>
      server.ask(
        "query ($id: ID!) { element(id: $id) { isolation { close { name } enclosed { totalCount } affected { totalCount nodes { name } } } } }",
        { id: pick(ids, round) },
      );
    const first = await timed(() => trace(0));
    times.push(await typical(40, trace));
    if (elements === LARGE) {
      const count = async (round: number) =>
        (await bench.cypher<{ count: number }>(COUNT_DOWNSTREAM, { id: pick(ids, round), revision }))[0]?.count;
      const reached = (await trace(1)).element.trace.steps.totalCount;
      checkAgreement("the trace", reached, await count(1));
      const [cypher, isolation, [small = 0, large = 0]] = [await typical(8, count), await typical(40, isolate), times];
      report(
        `A trace that reaches ${reached.toLocaleString("en-US")}, with its count and first page`,
        ms(large),
        `Neo4j's pruned match, count only ${ms(cypher)}`,
        large / cypher,
        { atMost: 0.333 },
      );
      report("An isolation, with what is affected", ms(isolation), "", isolation / cypher, { atMost: 0.333 });
      report("The first trace of a new process", ms(first), "", first / cypher);
      report("A trace in ten times the network", ms(large), `10,000 elements ${ms(small)}`, large / small, {
        atMost: 10,
      });
    }
    await server.stop();
  }
}
