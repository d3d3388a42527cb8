import { createWriteStream, readFileSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { DEFAULT_FILE_LIMITS } from "../../dist/base/index.js";
import { bufferSource, StepText } from "../../dist/read/index.js";
import { ModelChecker, openForChecking, readIds } from "../../dist/requirements/index.js";
import { WORK, withBench } from "../Bench.js";
import { checkAgreement, heading, median, megabytes, ms, RUNS, report, timed } from "../measure.js";
import { runIfcTester } from "../peers/ifcTester.js";

async function runPlenum(model: string, ids: string): Promise<ReturnType<typeof runIfcTester>> {
  const result = { times: [] as number[], checks: [] as number[], counts: [] as number[][] };
  for (let run = 0; run <= RUNS; run++) {
    const start = performance.now();
    const { specifications } = await readIds(readFileSync(ids), DEFAULT_FILE_LIMITS);
    const opened = await openForChecking(bufferSource(readFileSync(model)), DEFAULT_FILE_LIMITS, specifications);
    result.checks.push(
      await timed(() => {
        const checker = new ModelChecker(opened);
        result.counts = specifications
          .map((each) => checker.check(each))
          .map(({ applicable, failures }) => [applicable, failures.length]);
      }),
    );
    result.times.push(performance.now() - start);
  }
  return result;
}

export async function requirements(models: string[], idsFiles: string[]): Promise<void> {
  heading("Checking a model against an IDS file");
  for (const ids of idsFiles) {
    for (const model of models) {
      const pair = `${basename(ids)} on ${basename(model)}`;
      const both = [await runPlenum(model, ids), runIfcTester(model, ids, RUNS + 1)];
      checkAgreement(pair, both[0]?.counts, both[1]?.counts);
      for (const [what, part] of [
        [`${pair}, with reading`, "times"],
        ["The check alone", "checks"],
      ] as const) {
        const [ours = 0, theirs = 0] = both.map((side) => median(side[part].slice(1)));
        report(what, ms(ours), `IfcTester ${ms(theirs)}`, theirs / ours, { atLeast: 10 });
      }
    }
  }
}

async function importAlone(path: string): Promise<{ time: number; memory: number }> {
  const cost = { time: 0, memory: 0 };
  await withBench(async (bench) => {
    const server = await bench.serve({ PLENUM_GEOMETRY: "0" });
    cost.time = await timed(() => server.load("xml/model", path));
    cost.memory = server.memory("peak");
  });
  return cost;
}

/** Each file beside the same records as STEP, each in a new server. */
export async function ifcXml(files: string[]): Promise<void> {
  heading("Importing ifcXML");
  if (!files.length) report("Name an ifcXML file to run this part", "");
  for (const path of files) {
    const twin = join(WORK, "twin.ifc");
    await pipeline(new StepText(bufferSource(readFileSync(path)), DEFAULT_FILE_LIMITS), createWriteStream(twin));
    const [xml, step] = [await importAlone(path), await importAlone(twin)];
    rmSync(twin);
    report(
      `${basename(path)}: peak memory`,
      megabytes(xml.memory),
      `as STEP ${megabytes(step.memory)}`,
      xml.memory / step.memory,
      { atMost: 3 },
    );
    report("Its time", ms(xml.time), `as STEP ${ms(step.time)}`, xml.time / step.time);
  }
}
