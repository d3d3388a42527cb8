import { rmSync } from "node:fs";
import { basename, join } from "node:path";
import { readSettings } from "../../dist/base/index.js";
import { findLinks, ProjectView, Reader, storeOn } from "../../dist/building/index.js";
import { bufferSource, readModel } from "../../dist/read/index.js";
import { type Bench, WORK, withBench } from "../Bench.js";
import { tile } from "../campus/tile.js";
import { heading, medianOfRuns, ms, report, timed } from "../measure.js";
import { SMALL_BYTES, SPACING_METRES, settlingTime } from "./geometry.js";
import { plainBytes } from "./reading.js";

/** Takes out the records of some classes, so that what they state must be inferred. */
const without = (text: string, classes: string) =>
  text.replace(new RegExp(`#\\d+\\s*=\\s*IFC(?:${classes})\\((?:'[^']*'|[^';])*;`, "g"), "");

const VARIANTS: [name: string, change: (text: string) => string][] = [
  ["as it is", (text) => text],
  ["connections removed", (text) => without(text, "RELCONNECTSPORTS")],
  ["ports removed", (text) => without(text, "RELCONNECTSPORTS|RELCONNECTSPORTTOELEMENT|DISTRIBUTIONPORT")],
];

/** As settling does it, on a stored project and with nothing cached. */
async function inferenceTime({ database }: Bench, id: string): Promise<number> {
  const settings = { ...readSettings({}), resultObjects: Infinity, cacheMb: 0 };
  const store = storeOn(database, settings);
  const reader = new Reader(store, await store.snapshots.take(), { write: false });
  const project = reader.project(id);
  if (!project) throw new Error(`${id} was not imported.`);
  const view = new ProjectView(reader, project, project.revisions, true);
  return timed(() => findLinks(view));
}

export async function inferring(files: string[]): Promise<void> {
  heading("Inferred links");
  await withBench(async (bench) => {
    const server = await bench.serve();
    const tiled = join(WORK, "tiled-links.ifc");
    let projects = 0;
    for (const path of files) {
      const bytes = await plainBytes(path);
      const spacing = SPACING_METRES / (await readModel(bufferSource(bytes))).handover.lengthFactor;
      const copies = Math.max(1, Math.round(SMALL_BYTES / bytes.length));
      for (const [variant, change] of VARIANTS) {
        async function timesOf(count: number) {
          tile(change(bytes.toString("latin1")), tiled, { copies: count, spacing });
          const settling = await medianOfRuns(() => settlingTime(server, tiled, `links${++projects}`));
          return { settling, inference: await medianOfRuns(() => inferenceTime(bench, `links${projects}`)) };
        }
        const [few, { settling, inference }] = [await timesOf(copies), await timesOf(10 * copies)];
        const rest = settling - inference;
        const what = `Inference in ${basename(path)} × ${10 * copies}, ${variant}`;
        report(what, ms(inference), `the rest of settling ${ms(rest)}`, inference / rest, { atMost: 0.25 });
        report("", "", `a tenth of it ${ms(few.inference)}`, inference / few.inference, { atMost: 12 });
      }
    }
    rmSync(tiled, { force: true });
  });
}
