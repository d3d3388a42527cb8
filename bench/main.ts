// npm run bench -- [PART… [FILE…]]…
import { cpus, totalmem } from "node:os";
import { DEFAULT_NEO4J_VERSION } from "../dist/store/index.js";
import { type Bench, campusFile, running, withBench } from "./Bench.js";
import { dashboard } from "./parts/dashboard.js";
import { editing } from "./parts/editing.js";
import { exporting } from "./parts/exporting.js";
import { finding } from "./parts/finding.js";
import { geometry } from "./parts/geometry.js";
import { importing } from "./parts/importing.js";
import { inferring } from "./parts/inferring.js";
import { live } from "./parts/live.js";
import { load, starting } from "./parts/operating.js";
import { outages } from "./parts/outages.js";
import { past } from "./parts/past.js";
import { proportions, reading } from "./parts/reading.js";
import { readings } from "./parts/readings.js";
import { reissue } from "./parts/reissue.js";
import { ifcXml, requirements } from "./parts/requirements.js";
import { crowdedStore, gigabyte, SMALL, scale } from "./parts/scale.js";
import { strain } from "./parts/strain.js";
import { sums } from "./parts/sums.js";
import { tracing } from "./parts/tracing.js";
import { readPlan } from "./readPlan.js";

const orCampus = (files: string[], elements: number) => (files.length ? files : [campusFile({ elements })]);

function checking(files: string[]): Promise<void> {
  const ids = files.filter((path) => path.endsWith(".ids"));
  const models = files.filter((path) => !ids.includes(path));
  return requirements(orCampus(models, 2000), ids.length ? ids : ["examples/riverside/handover.ids"]);
}

const ALONE: Record<string, (files: string[]) => Promise<unknown>> = {
  proportions: (files) => proportions([...files, campusFile({ elements: SMALL })]),
  read: (files) => reading(orCampus(files, SMALL)),
  import: (files) => importing(orCampus(files, 2000)),
  geometry: (files) => geometry(orCampus(files, 2000)),
  links: (files) => inferring(orCampus(files, 2000)),
  requirements: checking,
  xml: ifcXml,
  exports: exporting,
  reissue,
  past,
  outages,
  start: starting,
  crowded: crowdedStore,
  gigabyte,
};
/** These share one Neo4j, so that the large campus is imported once. */
const SHARING: Record<string, (bench: Bench) => Promise<void>> = {
  scale,
  find: finding,
  sums,
  dashboard,
  trace: tracing,
  readings,
  live,
  strain,
  edits: editing,
  load,
};

const plan = readPlan(process.argv.slice(2), [...Object.keys(ALONE), ...Object.keys(SHARING)]);
const chosen = <Part>(parts: Record<string, Part>) => Object.entries(parts).filter(([name]) => plan.has(name));

/** A whole run takes over an hour, so a part that fails does not end it. */
async function runPart(name: string, part: () => Promise<unknown>): Promise<void> {
  try {
    await part();
  } catch (error) {
    console.error(`The part "${name}" failed:`, error);
    process.exitCode = 1;
  }
}

for (const signal of ["SIGINT", "SIGTERM"]) {
  process.on(signal, () => Promise.all([...running].map((bench) => bench.stop())).finally(() => process.exit(130)));
}
console.log(
  `${cpus().length} cores (${cpus()[0]?.model}), ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}, Neo4j ${DEFAULT_NEO4J_VERSION}`,
);
for (const [name, part] of chosen(ALONE)) await runPart(name, () => part(plan.get(name) ?? []));
if (chosen(SHARING).length) {
  await withBench(async (bench) => {
    for (const [name, part] of chosen(SHARING)) await runPart(name, () => part(bench));
  });
}
