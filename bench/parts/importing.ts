import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { promisify } from "node:util";
import { campusFile, WORK, withBench } from "../Bench.js";
import { checkAgreement, heading, median, ms, report, timed } from "../measure.js";
import { installIfcGraph } from "../peers/install.js";
import { plainBytes } from "./reading.js";

const ALL_OF_IT = {
  element_types: ["IfcElement"],
  extraction: { include_property_sets: true, include_materials: true, max_properties_per_element: 1_000_000 },
  logging: { level: "ERROR" },
};

/** Each tool gets a running Neo4j of its own that has had a first import. */
export async function importing(files: string[]): Promise<void> {
  heading("Importing into a running Neo4j");
  const [command, config, plain] = [installIfcGraph(), join(WORK, "ifc-graph.yaml"), join(WORK, "plain.ifc")];
  writeFileSync(config, JSON.stringify(ALL_OF_IT));
  const theirs = new Map<string, { time: number; elements: number }>();
  await withBench(async (bench) => {
    const run = (...args: string[]) =>
      promisify(execFile)(command, args, {
        cwd: WORK,
        maxBuffer: 2 ** 30,
        env: { ...process.env, ...bench.env, NEO4J_USER: "neo4j" },
      });
    await run("--version");
    const pythonStart = await timed(() => run("--version"));
    for (const path of [campusFile({ elements: 500 }), ...files]) {
      writeFileSync(plain, await plainBytes(path));
      // It looks nodes up by scanning, so it gets an empty database each time.
      await bench.cypher("MATCH (node) DETACH DELETE node");
      const time = (await timed(() => run("--ifc-file", plain, "--config", config))) - pythonStart;
      const [row] = await bench.cypher<{ count: number }>(
        "MATCH (element:Element) RETURN count(DISTINCT element.id) AS count",
      );
      theirs.set(path, { time, elements: row?.count ?? 0 });
    }
  });
  await withBench(async (bench) => {
    const server = await bench.server();
    for (const [index, path] of files.entries()) {
      const times: number[] = [];
      for (const round of [0, 1, 2]) times.push(await server.timedLoad(`file${index}-${round}/model`, path));
      const { entities } = await server.ask<{ entities: { totalCount: number } }>(
        `{ entities(filter: { models: ["file${index}-0/model"], classes: ["IfcElement"] }) { totalCount } }`,
      );
      const { time = 0, elements } = theirs.get(path) ?? {};
      checkAgreement(`the elements of ${path}`, entities.totalCount, elements);
      report(
        basename(path),
        `${ms(median(times))} (the first of three: ${ms(times[0] as number)})`,
        `ifc-graph 0.1.3 ${ms(time)}`,
        time / median(times),
        { atLeast: 25 },
      );
    }
  });
}
