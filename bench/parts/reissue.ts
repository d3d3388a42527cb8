import { setTimeout as sleep } from "node:timers/promises";
import { campusFile, withBench } from "../Bench.js";
import { checkAgreement, heading, megabytes, ms, percentile, report, timed } from "../measure.js";
import { elementIds } from "../questions/Campus.js";
import type { Server } from "../Server.js";
import { LARGE, lookUp, pick } from "./scale.js";

const PAUSE_MS = 20;

/** The p95 of one client's lookups, each of another element, for as long as something goes on. */
async function lookupsDuring(work: Promise<unknown>, lookUpNext: () => Promise<unknown>): Promise<number> {
  const times: number[] = [];
  let isOver = false;
  const working = work.finally(() => {
    isOver = true;
  });
  while (!isOver) {
    times.push(await timed(lookUpNext));
    await Promise.race([working, sleep(PAUSE_MS)]);
  }
  return percentile(times, 0.95);
}

async function diff(server: Server, modelId: string, expected: number): Promise<void> {
  const { model } = await server.ask<{ model: { changes: { totalCount: number } } }>(
    `{ model(id: "${modelId}") { changes(first: 1000) { totalCount nodes { kind fields { path before after } } } } }`,
  );
  checkAgreement("the diff", model.changes.totalCount, expected);
}

export const reissue = () =>
  withBench(async (bench) => {
    heading("The same model again, with 1% changed");
    const [server, project] = [await bench.server(), `campus${LARGE}`];
    const [modelId, changed] = [`${project}/model`, campusFile({ elements: LARGE, changeEvery: 100 })];
    const empty = await bench.graphBytes();
    const first = await bench.campus(LARGE);
    const once = await bench.graphBytes();
    const second = await server.timedLoad(modelId, changed);
    const twice = await bench.graphBytes();
    report("Its import", ms(second), `the first ${ms(first)}`, second / first, { atMost: 0.4 });
    const [added, firstBytes] = [twice - once, once - empty];
    report("Its graph on disk", megabytes(added), megabytes(firstBytes), added / firstBytes, { atMost: 0.333 });

    const [ids, cold] = [await elementIds(bench, modelId), await bench.serve()];
    const diffTime = await timed(() => diff(cold, modelId, Math.floor(ids.length / 100)));
    report("Its diff, with 1,000 changes' fields, on a new process", ms(diffTime), "the import", diffTime / second, {
      atMost: 0.1,
    });
    await cold.stop();

    let round = 0;
    const lookUpNext = () => lookUp(server, pick(ids, round++));
    while (round < 2000) await lookUpNext();
    const idle = await lookupsDuring(sleep(10_000), lookUpNext);
    const busy = await lookupsDuring(server.timedLoad(modelId, campusFile({ elements: LARGE })), lookUpNext);
    report("p95 of a lookup while it is imported and settles", ms(busy), `idle ${ms(idle)}`, busy / idle, {
      atMost: 5,
    });
  });
