import { setTimeout as sleep } from "node:timers/promises";
import type { Bench } from "../Bench.js";
import { seeded } from "../campus/StepWriter.js";
import { checkAgreement, heading, ms, report, timed, typical } from "../measure.js";
import { elementIds } from "../questions/Campus.js";
import { interleaved, SMALL } from "./scale.js";

const [MINUTE, START, YEAR] = [60_000, Date.UTC(2025, 0, 1), 525_600];
export const NODE_EACH = "UNWIND $rows AS row CREATE (:BenchReading {series: row[0], time: row[1], value: row[2]})";
const DAILY = `MATCH (reading:BenchReading) USING INDEX reading:BenchReading(series, time) WHERE reading.series = $series AND reading.time IS NOT NULL
  RETURN floor(reading.time / 86400000) AS day, count(*) AS count, min(reading.value) AS min, max(reading.value) AS max, avg(reading.value) AS mean ORDER BY day`;

type Batch = [subject: string, name: string, from: number, count: number][];

export async function prepareNodeEach(bench: Bench): Promise<void> {
  await bench.cypher("CREATE INDEX bench_reading IF NOT EXISTS FOR (n:BenchReading) ON (n.series, n.time)");
  await bench.cypher("CALL db.awaitIndexes()");
}

export async function untilFiled(bench: Bench): Promise<void> {
  const statement = "MATCH (store:Store) RETURN store.lastBatch = store.filedBatch AS isFiled";
  while (!(await bench.cypher<{ isFiled: boolean }>(statement))[0]?.isFiled) await sleep(100);
}

export async function readings(bench: Bench): Promise<void> {
  heading("Readings");
  await bench.campus(SMALL);
  const [server, ids, random] = [await bench.server(), await elementIds(bench, `campus${SMALL}/model`), seeded(1)];
  const values = Array.from({ length: 9973 }, () => Math.round(random() * 1e4) / 100);
  const readingsOf = (from: number, count: number) =>
    Array.from({ length: count }, (_, i) => [START + (from + i) * MINUTE, values[(from + i) % values.length]] as const);
  await prepareNodeEach(bench);
  // Both are timed from a request that is ready to send.
  async function ours(batch: Batch): Promise<number> {
    const series = batch.map(([subject, name, from, count]) => ({
      subject,
      set: "Bench",
      name,
      unit: "kW",
      readings: readingsOf(from, count).map(([time, value]) => ({ time: new Date(time).toISOString(), value })),
    }));
    return timed(async () => {
      const { readingsAdd } = await server.ask<{ readingsAdd: { userErrors: object[] } }>(
        "mutation ($series: [SeriesInput!]!) { readingsAdd(series: $series) { userErrors { message } } }",
        { series },
      );
      checkAgreement("adding readings", readingsAdd.userErrors, []);
    });
  }
  async function theirs(batch: Batch): Promise<number> {
    const rows = batch.flatMap(([subject, name, from, count]) =>
      readingsOf(from, count).map((reading) => [`${subject} ${name}`, ...reading]),
    );
    return timed(() => bench.cypher(NODE_EACH, { rows }));
  }
  const [subject = ""] = ids;
  for (let from = 0; from < YEAR; from += YEAR / 20)
    for (const add of [ours, theirs]) await add([[subject, "Year", from, YEAR / 20]]);
  await ours([[subject, "Tenth", 0, YEAR / 10]]);
  await untilFiled(bench);
  type Days = { element: { series: [{ intervals: { count: number; min: number; max: number }[] }] } };
  const daily = (on: typeof server, timeZone: string) =>
    on.ask<Days>(
      `{ element(id: "${subject}") { series(name: "Year") { intervals(every: "P1D", timeZone: "${timeZone}") { count min max mean } } } }`,
    );
  const byCypher = () =>
    bench.cypher<{ count: number; min: number; max: number }>(DAILY, { series: `${subject} Year` });
  const shape = ({ count, min, max }: { count: number; min: number; max: number }) => [count, min, max];
  checkAgreement(
    "daily intervals",
    (await daily(server, "UTC")).element.series[0].intervals.map(shape),
    (await byCypher()).map(shape),
  );
  const zones = ["UTC", "Europe/Berlin", "America/New_York", "Asia/Tokyo"];
  const uncached = await bench.serve({ PLENUM_CACHE_MB: "0" });
  const [cypher, warm, cold] = [
    await typical(8, byCypher),
    await typical(8, (round) => daily(server, zones[round % 4] as string)),
    await typical(8, () => daily(uncached, "UTC")),
  ];
  report("Daily intervals over a year of minutes", ms(warm), `Cypher over a node each ${ms(cypher)}`, cypher / warm, {
    atLeast: 10,
  });
  report("The same, caches off", ms(cold), "", cypher / cold);
  await uncached.stop();

  const add = (name: string) => (round: number) => ours([[subject, name, YEAR + round, 1]]);
  const latest = (name: string) => () =>
    server.ask(`{ element(id: "${subject}") { series(name: "${name}") { latest { value } } } }`);
  for (const [what, ask] of [
    ["Adding one reading", add],
    ["`latest`", latest],
  ] as const) {
    const [short, long] = await interleaved(100, ask("Tenth"), ask("Year"));
    report(`${what}, on a series ten times as long`, ms(long), ms(short), long / short);
  }
}
