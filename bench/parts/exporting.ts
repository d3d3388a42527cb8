import { rmSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { bufferSource, readModel } from "../../dist/read/index.js";
import { type Bench, campusFile, WORK, withBench } from "../Bench.js";
import { tile } from "../campus/tile.js";
import { checkAgreement, heading, megabytes, ms, report, timed } from "../measure.js";
import { SPACING_METRES } from "./geometry.js";
import { plainBytes } from "./reading.js";
import { LARGE, SMALL } from "./scale.js";

const DOWNLOADS = ["elements.csv", "elements.xlsx", "cobie.xlsx"];
const TILED_ENTITIES = 1.5 * LARGE;

interface Sizes {
  title: string;
  tenth: string;
  whole: string;
}

async function tiledSizes(path: string): Promise<Sizes> {
  const bytes = await plainBytes(path);
  const { entities, handover } = await readModel(bufferSource(bytes));
  const few = Math.max(1, Math.round(TILED_ENTITIES / entities.length / 10));
  function tiled(copies: number): string {
    const out = join(WORK, `tiled-${copies}.ifc`);
    tile(bytes.toString("latin1"), out, { copies, spacing: SPACING_METRES / handover.lengthFactor });
    return out;
  }
  return { title: `${basename(path)} × ${10 * few}`, tenth: tiled(few), whole: tiled(10 * few) };
}

/** On a new process, with small caches so that its memory is the export's. */
async function download(bench: Bench, project: string, name: string): Promise<{ time: number; memory: number }> {
  const server = await bench.serve({ PLENUM_CACHE_MB: "16" });
  const time = await timed(async () => {
    const response = await server.send("GET", `/projects/${project}/${name}`);
    checkAgreement(name, response.statusCode, 200);
    for await (const _ of response);
  });
  const memory = server.memory("peak");
  await server.stop();
  return { time, memory };
}

const exportsOf = ({ title, tenth, whole }: Sizes) =>
  withBench(async (bench) => {
    const server = await bench.serve();
    const [few, many] = [await server.timedLoad("tenth/model", tenth), await server.timedLoad("whole/model", whole)];
    await server.stop();
    report(`Import of ${title}, ${megabytes(statSync(whole).size)}`, ms(many), `a tenth of it ${ms(few)}`, many / few);
    for (const name of DOWNLOADS) {
      const [small, large] = [await download(bench, "tenth", name), await download(bench, "whole", name)];
      report(name, ms(large.time), `a tenth ${ms(small.time)}`, large.time / small.time);
      report("Its peak memory", megabytes(large.memory), megabytes(small.memory), large.memory / small.memory);
    }
  });

/** Of real exports, enlarged; with none, of the campus. */
export async function exporting(files: string[]): Promise<void> {
  heading("A large model's exports");
  for (const path of files) {
    const sizes = await tiledSizes(path);
    await exportsOf(sizes).finally(() => [sizes.tenth, sizes.whole].map((made) => rmSync(made)));
  }
  if (!files.length)
    await exportsOf({
      title: "the campus",
      tenth: campusFile({ elements: SMALL }),
      whole: campusFile({ elements: LARGE }),
    });
}
