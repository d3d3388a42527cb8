import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type Bench, campusFile, withBench } from "../Bench.js";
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

interface FirstImport {
  time: number;
  bytes: number;
}

async function firstImport(bench: Bench): Promise<FirstImport> {
  await bench.server();
  const empty = await bench.graphBytes();
  return { time: await bench.campus(LARGE), bytes: (await bench.graphBytes()) - empty };
}

/** `BENCH_EARLIER` names a built checkout of the second release, whose first import is then the measure. */
async function earlierFirstImport(): Promise<FirstImport | undefined> {
  const checkout = process.env.BENCH_EARLIER;
  let first: FirstImport | undefined;
  if (checkout)
    await withBench(
      async (bench) => {
        first = await firstImport(bench);
      },
      resolve(checkout, "dist/cli/main.js"),
    );
  return first;
}

export async function reissue(): Promise<void> {
  heading("The same model again, with 1% changed");
  const earlier = await earlierFirstImport();
  await withBench(async (bench) => {
    const [modelId, changed] = [`campus${LARGE}/model`, campusFile({ elements: LARGE, changeEvery: 100 })];
    const [first, server] = [await firstImport(bench), await bench.server()];
    if (earlier) {
      report("The first import", ms(first.time), `the earlier release ${ms(earlier.time)}`, first.time / earlier.time, {
        atMost: 1.2,
      });
      report(
        "Its disk, source and meshes aside",
        megabytes(first.bytes),
        megabytes(earlier.bytes),
        first.bytes / earlier.bytes,
      );
    }
    const [measure, whose] = earlier ? [earlier, "the earlier release's first"] : [first, "the first"];
    const before = await bench.graphBytes();
    const second = await server.timedLoad(modelId, changed);
    const added = (await bench.graphBytes()) - before;
    report("The re-issue", ms(second), `${whose} ${ms(measure.time)}`, second / measure.time, { atMost: 0.4 });
    report("The disk that it adds", megabytes(added), megabytes(measure.bytes), added / measure.bytes, {
      atMost: 0.05,
    });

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
}
