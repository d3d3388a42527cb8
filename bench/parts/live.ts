import type { IncomingMessage } from "node:http";
import { get } from "node:http";
import { text } from "node:stream/consumers";
import type { Bench } from "../Bench.js";
import { checkAgreement, heading, median, ms, report, timed, timings } from "../measure.js";
import { elementIds } from "../questions/Campus.js";
import type { Server } from "../Server.js";
import { NODE_EACH, prepareNodeEach, untilFiled } from "./readings.js";
import { LARGE } from "./scale.js";

const PROJECT = `campus${LARGE}`;
const START = Date.UTC(2025, 0, 1) / 1000;
const SUBSCRIBERS = 1000;

type Reading = [subject: string, second: number, value: number];

const linesOf = (field: string, readings: Reading[]) =>
  readings.map(([subject, second, value]) => `bench,subject=${subject} ${field}=${value} ${START + second}`).join("\n");

async function write(server: Server, lines: string): Promise<void> {
  const response = await server.send("POST", `/api/v2/write?bucket=${PROJECT}&precision=s`, lines);
  checkAgreement("a write", [response.statusCode, await text(response)], [204, ""]);
}

const mean = (times: number[]) => times.reduce((sum, time) => sum + time) / times.length;

/** Each side sends its batches one after the other, so Plenum's filing falls within its own time. The first third warms up. */
async function compareFeeds(
  bench: Bench,
  field: string,
  rounds: number,
  batchOf: (round: number) => Reading[],
): Promise<[number, number]> {
  const server = await bench.server();
  const batches = Array.from({ length: rounds }, (_, round) => batchOf(round));
  const lines = batches.map((batch) => linesOf(field, batch));
  const ours = await timings(rounds, (round) => write(server, lines[round] as string));
  await untilFiled(bench);
  const rows = batches.map((batch) =>
    batch.map(([subject, second, value]) => [`${subject} ${field}`, (START + second) * 1000, value]),
  );
  const theirs = await timings(rounds, (round) => bench.cypher(NODE_EACH, { rows: rows[round] }));
  return [mean(ours.slice(rounds / 3)), mean(theirs.slice(rounds / 3))];
}

async function feeds(bench: Bench, ids: string[]): Promise<void> {
  await prepareNodeEach(bench);
  const valueAt = (index: number) => ((index * 7919) % 9973) / 100;
  const [bulk, bulkNodes] = await compareFeeds(bench, "Bulk", 150, (round) =>
    ids
      .slice(0, 10)
      .flatMap((id) =>
        Array.from({ length: 1000 }, (_, i): Reading => [id, 60 * (round * 1000 + i), valueAt(round + i)]),
      ),
  );
  report(
    "1,000 readings each to 10 series, in line protocol",
    ms(bulk),
    `a node each, through the driver ${ms(bulkNodes)}`,
    bulkNodes / bulk,
    { atLeast: 5 },
  );
  const [single, singleNodes] = await compareFeeds(bench, "Single", 384, (round) =>
    ids.slice(0, 1000).map((id, i) => [id, 60 * round, valueAt(round + i)]),
  );
  report("One reading each to 1,000 series", ms(single), `a node each ${ms(singleNodes)}`, singleNodes / single, {
    atLeast: 1,
  });
}

async function filters(bench: Bench, ids: string[]): Promise<void> {
  const server = await bench.server();
  for (let at = 0; at < ids.length; at += 10_000)
    await write(
      server,
      linesOf(
        "Level",
        ids.slice(at, at + 10_000).map((id, i) => [id, 0, at + i]),
      ),
    );
  await untilFiled(bench);
  const page = (term: string) =>
    server.ask(`{ elements(filter: { project: "${PROJECT}", ${term} }) { totalCount nodes { name } } }`);
  const range = (round: number) => `{ gte: ${round * 450}, lt: ${round * 450 + 500} }`;
  const byLatest = (round: number) => page(`series: { name: "Level", latest: ${range(round)} }`);
  report("A process's first filter by latest value", ms(await timed(() => byLatest(0))));
  const times: [number[], number[]] = [[], []];
  for (let round = 1; round <= 200; round++) {
    // A reading comes between any two, so no answer is the last one's.
    await write(server, linesOf("Level", [[ids[round] as string, round, round]]));
    times[0].push(await timed(() => byLatest(round)));
    times[1].push(await timed(() => page(`properties: [{ name: "Sequence", number: ${range(round)} }]`)));
  }
  const [latest, property] = times.map((each) => median(each.slice(100))) as [number, number];
  report(
    "A page filtered by latest value, of 100,000 series",
    ms(latest),
    `by a property ${ms(property)}`,
    latest / property,
    { atMost: 2 },
  );
}

async function subscribers(bench: Bench, ids: string[]): Promise<void> {
  const server = await bench.server();
  let [second, heard] = [0, 0];
  const writes = async () =>
    mean(
      (await timings(1500, () => write(server, linesOf("Heard", [[ids[0] as string, ++second, second]])))).slice(500),
    );
  const alone = await writes();
  const query = `subscription { seriesChanged(filter: { project: "${PROJECT}" }, name: "Heard") { id latest { time value } } }`;
  const streams: IncomingMessage[] = [];
  while (streams.length < SUBSCRIBERS) {
    const stream = await new Promise<IncomingMessage>((resolve) =>
      get(
        `${server.url}/graphql?query=${encodeURIComponent(query)}`,
        { headers: { accept: "text/event-stream" }, agent: false },
        resolve,
      ),
    );
    streams.push(
      stream
        .on("error", () => {})
        .on("data", (chunk: Buffer) => {
          heard += Number(chunk.includes("latest"));
        }),
    );
  }
  const watched = await writes();
  for (const stream of streams) stream.destroy();
  checkAgreement("the subscribers", heard >= SUBSCRIBERS, true);
  report("A write that 1,000 subscribers wait for", ms(watched), `with none ${ms(alone)}`, watched / alone, {
    atMost: 2,
  });
}

export async function live(bench: Bench): Promise<void> {
  heading("Live data");
  await bench.campus(LARGE);
  const ids = await elementIds(bench, `${PROJECT}/model`);
  for (const part of [feeds, subscribers, filters]) await part(bench, ids);
}
