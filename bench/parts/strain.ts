import { buffer } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import type { Bench } from "../Bench.js";
import { heading, ms, percentile, report, timed } from "../measure.js";
import { elementIds } from "../questions/Campus.js";
import { LARGE } from "./scale.js";

const PROJECT = `campus${LARGE}`;
const LONGEST_WAIT_MS = 100;

/** How long another client's lookups take while one request is heavy. */
export async function strain(bench: Bench): Promise<void> {
  heading("Heavy requests");
  await bench.campus(LARGE);
  const [server, ids] = [await bench.serve({}), await elementIds(bench, `${PROJECT}/model`)];
  const aliases = (count: number, field: (index: number) => string) => () =>
    server.ask(`{ ${Array.from({ length: count }, (_, index) => `a${index}: ${field(index)}`).join(" ")} }`);
  const download = (name: string) => async () => buffer(await server.send("GET", `/projects/${PROJECT}/${name}`));
  const heavy = {
    "A process's first isolation": aliases(1, () => `element(id: "${ids[0]}") { isolation { complete } }`),
    "50 walks through the network": aliases(
      50,
      (index) => `traverse(from: "${ids[index]}", via: [DOWNSTREAM, UPSTREAM], first: 1) { totalCount }`,
    ),
    "100 sums": aliases(
      100,
      (index) =>
        `summary(filter: { project: "${PROJECT}" }, groupBy: [{ field: SPACE }], measures: [{ property: { name: "Sequence" } }], first: ${index + 1}) { rowCount }`,
    ),
    "The COBie workbook": download("cobie.xlsx"),
  };
  const lookUp = () => server.ask(`{ element(id: "${ids[1]}") { name } }`);
  await lookUp();
  for (const [what, send] of Object.entries(heavy)) {
    let isBusy = true;
    const done = send().finally(() => {
      isBusy = false;
    });
    const waits: number[] = [];
    for (; isBusy; await sleep(10)) waits.push(await timed(lookUp));
    await done;
    const longest = Math.max(...waits);
    report(
      `${what}: another client's longest wait`,
      ms(longest),
      `p95 ${ms(percentile(waits, 0.95))}`,
      longest / LONGEST_WAIT_MS,
      { atMost: 1 },
    );
  }
  await server.stop();
}
