import { rmSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { buffer } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { bufferSource, readModel } from "../../dist/read/index.js";
import { WORK, withBench } from "../Bench.js";
import { type Tiling, tile } from "../campus/tile.js";
import { heading, medianOfRuns, megabytes, ms, report, timed } from "../measure.js";
import { meshWithWebIfc, timeIfcOpenShell } from "../peers/meshers.js";
import type { Server } from "../Server.js";
import { plainBytes } from "./reading.js";

export const [SMALL_BYTES, SPACING_METRES] = [4e6, 200];
const PLAN_ROOMS = 500;

let projects = 0;

/** From the import's answer until the project is settled. */
export async function settlingTime(
  server: Server,
  path: string,
  project = `tiled${++projects}`,
  model = "model",
): Promise<number> {
  await server.load(`${project}/${model}`, path);
  return timed(() => server.settled(project));
}

async function planSizes(
  server: Server,
  tiled: (name: string, tiling: Omit<Tiling, "spacing">) => string,
): Promise<void> {
  type Answer = { summary: { rows: { count: number; entities: ({ id: string } | null)[] }[] } };
  async function fullestStorey(copies: number) {
    await settlingTime(server, tiled("plan", { copies, sharedStoreys: true }));
    const filter = `{ project: "tiled${projects}", classes: ["IfcSpace"] }`;
    const { summary } = await server.ask<Answer>(
      `{ summary(of: LOCATIONS, filter: ${filter}, groupBy: [{ field: STOREY }]) { rows { count entities { id } } } }`,
    );
    return { rooms: summary.rows[0]?.count ?? 0, id: summary.rows[0]?.entities[0]?.id ?? "" };
  }
  const single = await fullestStorey(1);
  // Fewer would take hundreds of copies.
  if (single.rooms < 10) return;
  const { rooms, id } = await fullestStorey(Math.ceil(PLAN_ROOMS / single.rooms));
  for (const format of ["svg", "geojson"]) {
    const plan = await buffer(
      await server.send("GET", `/projects/tiled${projects}/plan.${format}?storey=${encodeURIComponent(id)}`),
    );
    report(
      `plan.${format} of ${rooms} rooms`,
      `${megabytes(plan.length)}, gzipped ${megabytes(gzipSync(plan).length)}`,
      "1 MB",
      plan.length / 1e6,
      { atMost: 1 },
    );
  }
}

async function settling(server: Server, path: string): Promise<void> {
  const bytes = await plainBytes(path);
  const { lengthFactor } = (await readModel(bufferSource(bytes))).handover;
  const made = new Set<string>();
  function tiled(name: string, tiling: Omit<Tiling, "spacing">): string {
    const out = join(WORK, `tiled-${name}.ifc`);
    tile(bytes.toString("latin1"), out, { ...tiling, spacing: SPACING_METRES / lengthFactor });
    made.add(out);
    return out;
  }
  const copies = Math.max(1, Math.round(SMALL_BYTES / bytes.length));
  const [small, large] = [tiled("small", { copies }), tiled("large", { copies: 10 * copies })];
  const [few, many] = [
    await medianOfRuns(() => settlingTime(server, small)),
    await medianOfRuns(() => settlingTime(server, large)),
  ];
  const beside = await settlingTime(server, tiled("one", { copies: 1 }), `tiled${projects}`, "second");
  const webIfc = await medianOfRuns(() => timed(() => meshWithWebIfc(large)));
  report(
    `Settling ${basename(path)} × ${10 * copies}, ${megabytes(statSync(large).size)}`,
    ms(many),
    `web-ifc alone ${ms(webIfc)}`,
    many / webIfc,
    { atMost: 1.5 },
  );
  report("", "", `a tenth of it ${ms(few)}`, many / few, { atMost: 12 });
  report("A second, single copy joins it", ms(beside), "the first settling", beside / many);
  if (!process.env.BENCH_SKIP_IFCOPENSHELL) {
    const ifcOpenShell = await medianOfRuns(() => timeIfcOpenShell(small));
    report("Settling the tenth", ms(few), `IfcOpenShell's iterator ${ms(ifcOpenShell)}`, few / ifcOpenShell);
  }
  await planSizes(server, tiled);
  for (const file of made) rmSync(file);
}

export async function geometry(files: string[]): Promise<void> {
  heading("Geometry and rooms");
  await withBench(async (bench) => {
    const server = await bench.serve();
    for (const path of files) await settling(server, path);
  });
}
