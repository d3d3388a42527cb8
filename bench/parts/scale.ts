import { readFileSync, statSync } from "node:fs";
import { type Bench, campusFile, warmUpFile, withBench } from "../Bench.js";
import { heading, megabytes, ms, percentile, report, timed } from "../measure.js";
import { storingFloors } from "../peers/floors.js";
import { elementIds } from "../questions/Campus.js";
import type { Server } from "../Server.js";
import { checkingTime, scan } from "./reading.js";

export const [SMALL, LARGE] = [10_000, Number(process.env.BENCH_ELEMENTS ?? 100_000)];
export const pick = <Item>(items: Item[], round: number): Item => items[(round * 7919) % items.length] as Item;

export const lookUp = (server: Server, id: string) =>
  server.ask(
    'query ($id: ID!) { element(id: $id) { name type { name } storey { name } property(name: "RatedPower") { value } } }',
    { id },
  );

export async function scale(bench: Bench): Promise<void> {
  heading("Ten times the elements");
  const [small, large, path] = [await bench.campus(SMALL), await bench.campus(LARGE), campusFile({ elements: LARGE })];
  report(
    `Import of ${LARGE.toLocaleString("en-US")} elements, ${megabytes(statSync(path).size)}`,
    ms(large),
    `10,000 elements ${ms(small)}`,
    large / small,
    { atMost: 12 },
  );
  const floors = [await timed(() => scan(readFileSync(path))), ...(await storingFloors(path, warmUpFile()))];
  report(
    "The same, against the floors",
    ms(large),
    `scan, source, graph: ${floors.map(ms).join(" + ")}`,
    large / floors.reduce((sum, time) => sum + time),
    { atMost: 1.5 },
  );
  const checks = await checkingTime(path);
  report("The checks' share of it", ms(checks), "", checks / large, { atMost: 0.1 });

  const server = await bench.serve({ PLENUM_CACHE_MB: "0" });
  const [fewIds, ids] = [
    await elementIds(bench, `campus${SMALL}/model`),
    await elementIds(bench, `campus${LARGE}/model`),
  ];
  const [few, many] = await interleaved(
    300,
    (round) => lookUp(server, pick(fewIds, round)),
    (round) => lookUp(server, pick(ids, round)),
  );
  report("A lookup, caches off", ms(many), `10,000 elements ${ms(few)}`, many / few, { atMost: 1.5 });
  await server.stop();
}

/** Two medians from rounds that take turns, so that neither has the warmer server. */
export async function interleaved(
  rounds: number,
  a: (round: number) => unknown,
  b: (round: number) => unknown,
): Promise<[number, number]> {
  const times: [number[], number[]] = [[], []];
  for (let round = 0; round < 2 * rounds; round++)
    for (const side of [0, 1] as const) times[side].push(await timed(() => (side ? b : a)(round)));
  return [percentile(times[0].slice(rounds), 0.5), percentile(times[1].slice(rounds), 0.5)];
}

async function pageAskerIn(bench: Bench, isCrowded: boolean): Promise<(round: number) => Promise<unknown>> {
  const server = await bench.server();
  const others = Array.from({ length: isCrowded ? 10 : 0 }, (_, index) => index + 1);
  for (const other of others) {
    await server.timedLoad(`other${other}/model`, campusFile({ elements: 3000 }));
    await server.timedLoad("one/model", campusFile({ elements: 3000, changeEvery: 100 + other }));
  }
  await server.timedLoad("one/model", campusFile({ elements: 3000 }));
  const uncached = await bench.serve({ PLENUM_CACHE_MB: "0" });
  return (round) =>
    uncached.ask(
      `{ elements(filter: { project: "one", properties: [{ name: "Sequence", number: { gte: ${round}, lt: ${round + 200} } }] }) { nodes { name storey { name } } } }`,
    );
}

export const crowdedStore = () =>
  withBench(async (lonely) => {
    heading("Other projects in the store");
    await withBench(async (full) => {
      const [alone, crowded] = await interleaved(1200, await pageAskerIn(lonely, false), await pageAskerIn(full, true));
      const what = "A filtered page with ten other projects and ten old revisions, caches off";
      report(what, ms(crowded), `with none ${ms(alone)}`, crowded / alone, { atMost: 1.5 });
    });
  });

export async function gigabyte(): Promise<void> {
  heading("One file of 1 GB");
  const path = campusFile({ elements: 150_000, faces: 23 });
  const disk = await withBench(async (bench) => {
    const server = await bench.serve();
    report(
      `Import of 150,000 elements, ${megabytes(statSync(path).size)}, default settings`,
      ms(await timed(() => server.load("large/model", path))),
    );
    report("Plenum's peak memory", megabytes(server.memory("peak")), "1,500 MB", server.memory("peak") / 1.5e9, {
      atMost: 1,
    });
  });
  report("The store on disk, the source in it", megabytes(disk), "the file", disk / statSync(path).size);
}
