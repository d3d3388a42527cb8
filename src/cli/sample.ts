import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { type Services, Sessions } from "../access/index.js";
import { type ModelFile, modelFiles } from "./modelFiles.js";

const FOLDER = fileURLToPath(new URL("../../examples/riverside", import.meta.url));
export const SAMPLE_PROJECT = "riverside";

export async function loadSample(services: Services, importFile: (file: ModelFile) => Promise<void>): Promise<void> {
  const project = SAMPLE_PROJECT;
  const bytes = readFileSync(join(FOLDER, "handover.ids"));
  const sessions = new Sessions(services);
  const writer = async () => sessions.open(await sessions.snapshot(), { write: true }).writer;
  await (await writer()).addRequirements(project, "handover", bytes);
  const paths = readdirSync(FOLDER)
    .filter((name) => name.endsWith(".ifc"))
    .map((name) => join(FOLDER, name));
  for (const file of modelFiles(paths, { project })) await importFile(file);
  await (await writer()).addTrend(readFileSync(join(FOLDER, "readings.csv")), { project });
}
