import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { promisify } from "node:util";
import { type Bench, WORK, withBench } from "../Bench.js";
import { checkAgreement, heading, ms, report, timed } from "../measure.js";
import { installIfcGraph } from "../peers/install.js";
import { plainBytes } from "./reading.js";

const ALL_OF_IT = {
  element_types: ["IfcElement"],
  extraction: { include_property_sets: true, include_materials: true, max_properties_per_element: 1_000_000 },
  logging: { level: "ERROR" },
};
const ROUNDS = [0, 1, 2];

interface Imports {
  first: number;
  third: number;
  elements: number | undefined;
}

/** Starts a new Neo4j for a side, so that neither has had a warm-up. */
async function onNewStore(side: (bench: Bench) => Promise<[times: number[], elements?: number]>): Promise<Imports> {
  let imports: Imports | undefined;
  await withBench(async (bench) => {
    const [[first = 0, , third = 0], elements] = await side(bench);
    imports = { first, third, elements };
  });
  return imports as Imports;
}

const byIfcGraph = (path: string) =>
  onNewStore(async (bench) => {
    const [command, config] = [installIfcGraph(), join(WORK, "ifc-graph.yaml")];
    writeFileSync(config, JSON.stringify(ALL_OF_IT));
    const run = (...args: string[]) =>
      promisify(execFile)(command, args, {
        cwd: WORK,
        maxBuffer: 2 ** 30,
        env: { ...process.env, ...bench.env, NEO4J_USER: "neo4j" },
      });
    await run("--version");
    const pythonStart = await timed(() => run("--version"));
    const times: number[] = [];
    for (const _ of ROUNDS) {
      // It looks nodes up by scanning, so it gets an empty database each time.
      await bench.cypher("MATCH (node) DETACH DELETE node");
      times.push((await timed(() => run("--ifc-file", path, "--config", config))) - pythonStart);
    }
    const [row] = await bench.cypher<{ count: number }>(
      "MATCH (element:Element) RETURN count(DISTINCT element.id) AS count",
    );
    return [times, row?.count];
  });

const byPlenum = (path: string) =>
  onNewStore(async (bench) => {
    const server = await bench.serve();
    const times: number[] = [];
    for (const round of ROUNDS) times.push(await server.timedLoad(`round${round}/model`, path));
    const { entities } = await server.ask<{ entities: { totalCount: number } }>(
      '{ entities(filter: { models: ["round0/model"], classes: ["IfcElement"] }) { totalCount } }',
    );
    return [times, entities.totalCount];
  });

export async function importing(files: string[]): Promise<void> {
  heading("Three imports into a new Neo4j");
  const plain = join(WORK, "plain.ifc");
  for (const path of files) {
    writeFileSync(plain, await plainBytes(path));
    const ours = await byPlenum(plain);
    const theirs = process.env.BENCH_SKIP_IFC_GRAPH ? undefined : await byIfcGraph(plain);
    if (theirs) checkAgreement(`the elements of ${path}`, ours.elements, theirs.elements);
    for (const round of ["first", "third"] as const) {
      const beside = theirs && `ifc-graph 0.1.3 ${ms(theirs[round])}`;
      report(`${basename(path)}, the ${round}`, ms(ours[round]), beside, theirs && theirs[round] / ours[round]);
    }
    report("The first against the third", "", "", ours.first / ours.third, { atMost: 1.5 });
  }
}
