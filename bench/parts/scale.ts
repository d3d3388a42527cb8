import { closeSync, openSync, readFileSync, statSync } from "node:fs";
import type { RevisionKey } from "../../dist/base/index.js";
import { idsByRenames } from "../../dist/identity/index.js";
import { fileSource, readModel } from "../../dist/read/index.js";
import { type CypherParameters, type Database, writeGraph, writeSource } from "../../dist/store/index.js";
import { numberModel } from "../../dist/writes/index.js";
import { type Bench, campusFile, withBench } from "../Bench.js";
import { checkAgreement, heading, megabytes, ms, percentile, report, timed, timings, typical } from "../measure.js";
import type { Server } from "../Server.js";
import { checkingTime, scan } from "./reading.js";

export const [SMALL, LARGE] = [10_000, Number(process.env.BENCH_ELEMENTS ?? 100_000)];
/** A revision key that no import reaches, so nothing reads what the floors write. */
const FLOOR_KEY = 1_000_000 as RevisionKey;

/** Spread over the whole model. */
export async function elementIds(bench: Bench, modelId: string): Promise<string[]> {
  const revision = await bench.revisionKey(modelId);
  const [row] = await bench.cypher<{ ids: string[] }>(
    "MATCH (element:Element {revision: $revision}) WITH element ORDER BY element.name RETURN collect(element.id) AS ids",
    { revision },
  );
  return row?.ids ?? [];
}

export const pick = <Item>(items: Item[], round: number): Item => items[(round * 7919) % items.length] as Item;

const lookUp = (server: Server, id: string) =>
  server.ask(
    'query ($id: ID!) { element(id: $id) { name type { name } storey { name } property(name: "RatedPower") { value } } }',
    { id },
  );

/** Neo4j writing the same batches, ready-made, in the same two lanes. */
async function graphFloor(bench: Bench, fd: number): Promise<number> {
  const batches = new Map<string, CypherParameters[]>();
  const recorder = {
    write: async (name: string, parameters: CypherParameters) =>
      (batches.get(name) ?? batches.set(name, []).get(name))?.push(parameters),
  };
  const model = await readModel(fileSource(fd));
  await writeGraph(
    recorder as unknown as Database,
    FLOOR_KEY,
    "floor/model",
    numberModel(model, idsByRenames(model.entities, {})),
    () => {},
  );
  async function replay(...names: string[]): Promise<void> {
    for (const name of names)
      for (const parameters of batches.get(name) ?? []) await bench.database.write(name, parameters);
  }
  return timed(async () => {
    await Promise.all([replay("entities/write", "entities/write-edges"), replay("properties/write-sets")]);
    await Promise.all([replay("properties/write-set-edges"), replay("blobs/write")]);
  });
}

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
  const fd = openSync(path, "r");
  const floors = [
    await timed(() => scan(readFileSync(path))),
    await timed(() => writeSource(bench.database, FLOOR_KEY, fileSource(fd))),
    await graphFloor(bench, fd),
  ];
  closeSync(fd);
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

export async function revisions(bench: Bench): Promise<void> {
  heading("Revisions");
  const [server, modelId] = [await bench.server(), `campus${LARGE}/model`];
  await bench.campus(LARGE);
  const [ids, changed] = [await elementIds(bench, modelId), campusFile({ elements: LARGE, changeEvery: 100 })];
  const idle = percentile((await timings(4000, (round) => lookUp(server, pick(ids, round)))).slice(2000), 0.95);
  let importTime: number | undefined;
  const importing = timed(() => server.load(modelId, changed)).then((time) => {
    importTime = time;
  });
  const busy: number[] = [];
  for (let round = 4000; importTime === undefined; round++) {
    busy.push(await timed(() => lookUp(server, pick(ids, round))));
    await Promise.race([importing, new Promise((resolve) => setTimeout(resolve, 20))]);
  }
  report(
    "p95 of a lookup during a large import",
    ms(percentile(busy, 0.95)),
    `idle ${ms(idle)}`,
    percentile(busy, 0.95) / idle,
    { atMost: 5 },
  );

  const cold = await bench.serve();
  const diff = await timed(async () => {
    const { model } = await cold.ask<{ model: { changes: { totalCount: number } } }>(
      `{ model(id: "${modelId}") { changes(first: 1000) { totalCount nodes { kind fields { path before after } } } } }`,
    );
    checkAgreement("the diff", model.changes.totalCount, Math.floor(ids.length / 100));
  });
  report(
    "Diff with 1% changed, cold, with 1,000 changes' fields",
    ms(diff),
    `the import ${ms(importTime)}`,
    diff / importTime,
    { atMost: 0.1 },
  );
  await cold.stop();
}

export const crowdedStore = () =>
  withBench(async (bench) => {
    heading("Other projects in the store");
    const [server, uncached] = [await bench.server(), await bench.serve({ PLENUM_CACHE_MB: "0" })];
    const query = (round: number) =>
      uncached.ask(
        `{ elements(filter: { project: "one", properties: [{ name: "Sequence", number: { gte: ${round}, lt: ${round + 200} } }] }) { nodes { name storey { name } } } }`,
      );
    await server.load("one/model", campusFile({ elements: 3000 }));
    const alone = await typical(600, query);
    for (let other = 1; other <= 10; other++) {
      await server.load(`other${other}/model`, campusFile({ elements: 3000 }));
      await server.load("one/model", campusFile({ elements: 3000, changeEvery: 100 + other }));
    }
    const crowded = await typical(600, query);
    report(
      "A filtered page with ten other projects and ten old revisions, caches off",
      ms(crowded),
      `alone ${ms(alone)}`,
      crowded / alone,
      { atMost: 1.5 },
    );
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
