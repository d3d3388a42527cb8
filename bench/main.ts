// npm run bench -- [PART…] [FILE…]
import { existsSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import { resolve } from "node:path";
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
import { proportions, reading } from "./parts/reading.js";
import { readings } from "./parts/readings.js";
import { reissue } from "./parts/reissue.js";
import { ifcXml, requirements } from "./parts/requirements.js";
import { crowdedStore, gigabyte, SMALL, scale } from "./parts/scale.js";
import { strain } from "./parts/strain.js";
import { sums } from "./parts/sums.js";
import { tracing } from "./parts/tracing.js";

const args = process.argv.slice(2);
const paths = args.filter((arg) => /[./]/.test(arg)).map((path) => resolve(process.env.INIT_CWD ?? ".", path));
const idsFiles = paths.filter((path) => path.endsWith(".ids"));
const given = paths.filter((path) => !idsFiles.includes(path));
const filesOr = (elements: number) => (given.length ? given : [campusFile({ elements })]);

const ALONE: Record<string, () => Promise<unknown>> = {
  proportions: () => proportions([...given, campusFile({ elements: SMALL })]),
  read: () => reading(filesOr(SMALL)),
  import: () => importing(filesOr(2000)),
  geometry: () => geometry(filesOr(2000)),
  links: () => inferring(filesOr(2000)),
  requirements: () => requirements(filesOr(2000), idsFiles.length ? idsFiles : ["examples/riverside/handover.ids"]),
  xml: () => ifcXml(given),
  exports: () => exporting(given),
  reissue,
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

const all = [...Object.keys(ALONE), ...Object.keys(SHARING)];
const named = args.filter((arg) => !/[./]/.test(arg));
const unknown = named.find((name) => !all.includes(name)) ?? paths.find((path) => !existsSync(path));
if (unknown) {
  console.error(`"${unknown}" is no part and no file. The parts: ${all.join(", ")}.`);
  process.exit(2);
}
const chosen = <Part>(parts: Record<string, Part>) =>
  Object.entries(parts)
    .filter(([name]) => (named.length ? named : given.length ? ["read", "import"] : all).includes(name))
    .map(([, part]) => part);

for (const signal of ["SIGINT", "SIGTERM"]) {
  process.on(signal, () => Promise.all([...running].map((bench) => bench.stop())).finally(() => process.exit(130)));
}
console.log(
  `${cpus().length} cores (${cpus()[0]?.model}), ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}, Neo4j ${DEFAULT_NEO4J_VERSION}`,
);
for (const part of chosen(ALONE)) await part();
if (chosen(SHARING).length) {
  await withBench(async (bench) => {
    for (const part of chosen(SHARING)) await part(bench);
  });
}
