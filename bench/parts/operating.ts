import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { type Bench, campusFile, neo4jIn, WORK } from "../Bench.js";
import { heading, median, megabytes, ms, perSecond, report, throughput, timed } from "../measure.js";
import { campusIn } from "../questions/Campus.js";
import { dashboardQuestions, type Question } from "../questions/dashboardQuestions.js";
import { PLENUM, Server } from "../Server.js";
import { SMALL } from "./scale.js";

const START = fileURLToPath(new URL("../../scripts/start.mjs", import.meta.url));

export async function starting(): Promise<void> {
  heading("Starting");
  const dataFolder = mkdtempSync(join(WORK, "data-"));
  const env = { PLENUM_DATA: dataFolder, NEO4J_URI: undefined };
  await (await Server.start([PLENUM, "serve", "--port", "0"], env)).stop();
  const [ours, theirs]: [number[], number[]] = [[], []];
  for (let round = 0; round < 3; round++) {
    const neo4j = neo4jIn(dataFolder);
    theirs.push(await timed(() => neo4j.start()));
    await neo4j.stop();
    // What `npm start` runs, and npm's own time to start.
    const npm = await timed(() => execFileSync("npm", ["run", "--silent", "env"]));
    let server: Server | undefined;
    ours.push(
      npm +
        (await timed(async () => {
          server = await Server.start([START, "--port", "0"], env);
          await server.ask(
            '{ elements(filter: { classes: ["IfcCoolingTower"] }) { nodes { name parts { nodes { name } } } } }',
          );
        })),
    );
    await server?.stop();
  }
  rmSync(dataFolder, { recursive: true });
  report(
    "A second `npm start`, to the first answer",
    ms(median(ours)),
    `Neo4j alone, to RETURN 1 ${ms(median(theirs))}`,
    median(ours) / median(theirs),
    { atMost: 1.3 },
  );
}

export async function load(bench: Bench): Promise<void> {
  heading("50 clients for 60 s, with imports under way");
  await bench.campus(SMALL);
  // Small caches are full early, so that whatever grows after that is a leak.
  const server = await bench.serve({ PLENUM_CACHE_MB: "32" });
  const questions = Object.values(dashboardQuestions(await campusIn(bench, SMALL)));
  const files = [campusFile({ elements: SMALL }), campusFile({ elements: SMALL, changeEvery: 100 })];
  let [errors, imports, asked, done] = [0, 0, 0, false];
  const ask = () => (questions[asked % questions.length] as Question).ours(server, asked++).catch(() => errors++);
  const importing = (async () => {
    while (!done) await server.load("load/model", files[imports++ % 2] as string).catch(() => errors++);
  })();
  await throughput(50, 30, ask);
  const memory: number[] = [];
  const sampling = setInterval(() => memory.push(server.memory("now")), 500);
  const rate = await throughput(50, 60, ask);
  clearInterval(sampling);
  done = true;
  await importing;
  const [early, late] = [median(memory.slice(0, memory.length / 2)), median(memory.slice(memory.length / 2))];
  report(`Requests, after 30 s of warming up and beside ${imports} imports`, perSecond(rate), `${errors} errors`);
  report("Memory in the second half", megabytes(late), `in the first ${megabytes(early)}`, late / early, {
    atMost: 1.1,
  });
  await server.stop();
}
