import { fileURLToPath } from "node:url";
import type { Bench } from "../Bench.js";
import { checkAgreement, heading, perSecond, report, throughput } from "../measure.js";
import { peerNamed } from "../peers/install.js";
import { type Campus, campusIn, withPeerIndexes } from "../questions/Campus.js";
import { dashboardQuestions, hundredOf } from "../questions/dashboardQuestions.js";
import { TRAFFIC_SECONDS, withTraffic } from "../questions/withTraffic.js";
import { LARGE } from "./scale.js";

const CLIENTS = 16;
const ROUNDS_COMPARED = 20;
const PEER = fileURLToPath(new URL("../peers/neo4jGraphqlServer.ts", import.meta.url));

const [WARM_UP_TURNS, TIMED_TURNS] = [2, 2];

/** The sides take turns, so that none has the warmer Neo4j. None is asked a question twice. */
async function ratesOf(...sides: ((round: number) => Promise<unknown>)[]): Promise<number[]> {
  const rates = sides.map(() => 0);
  for (let turn = 1; turn <= WARM_UP_TURNS + TIMED_TURNS; turn++) {
    for (const [index, ask] of sides.entries()) {
      const rate = await throughput(CLIENTS, TRAFFIC_SECONDS, (round) => ask(turn * 1_000_000 + round));
      if (turn > WARM_UP_TURNS) rates[index] = (rates[index] ?? 0) + rate / TIMED_TURNS;
    }
  }
  return rates;
}

export async function dashboard(bench: Bench): Promise<void> {
  heading(`Dashboard queries from ${CLIENTS} clients, beside imports, edits and readings`);
  const campus = await campusIn(bench, LARGE);
  await withPeerIndexes(bench, () => compareRates(bench, campus));
}

async function compareRates(bench: Bench, campus: Campus): Promise<void> {
  const peer = await bench.serve({}, ["--import", "tsx", PEER]);
  const [cached, uncached] = [await bench.serve(), await bench.serve({ PLENUM_CACHE_MB: "0" })];
  const questions = Object.entries(dashboardQuestions(campus));
  for (const [title, { ours, theirs }] of questions) {
    for (let round = 0; round < ROUNDS_COMPARED; round++) {
      const answer = await theirs(peer, round);
      for (const server of [cached, uncached]) checkAgreement(title, await ours(server, round), answer);
    }
  }
  await withTraffic(await bench.server(), campus, async () => {
    for (const [title, { ours, theirs }] of questions) {
      const [theirRate = 0, warmRate = 0, coldRate = 0] = await ratesOf(
        (round) => theirs(peer, round),
        (round) => ours(cached, round),
        (round) => ours(uncached, round),
      );
      const beside = `${peerNamed("@neo4j/graphql")} ${perSecond(theirRate)}`;
      report(title, perSecond(warmRate), beside, warmRate / theirRate, { atLeast: 5 });
      report("The same, caches off", perSecond(coldRate), "", coldRate / theirRate, { atLeast: 2 });
    }
    const [floor = 0] = await ratesOf((round) =>
      bench.database.read(
        { text: "UNWIND $ids AS id MATCH (entity:Entity {id: id, revision: $revision}) RETURN collect(entity.name)" },
        { ids: hundredOf(campus, round), revision: campus.revision },
      ),
    );
    report("Floor: the names of 100 references through the driver alone", "", perSecond(floor));
  });
  await Promise.all([peer, cached, uncached].map((server) => server.stop()));
}
