import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Doorway, type Services } from "../access/index.js";
import { addRequirements } from "../writes/index.js";
import { type ModelFile, modelFiles } from "./modelFiles.js";

const FOLDER = fileURLToPath(new URL("../../examples/riverside", import.meta.url));
export const SAMPLE_PROJECT = "riverside";

export async function loadSample(services: Services, importFile: (file: ModelFile) => Promise<void>): Promise<void> {
  const project = SAMPLE_PROJECT;
  const bytes = readFileSync(join(FOLDER, "handover.ids"));
  await addRequirements(services.database, services.settings, { project, name: "handover", bytes });
  const paths = readdirSync(FOLDER)
    .filter((name) => name.endsWith(".ifc"))
    .map((name) => join(FOLDER, name));
  for (const file of modelFiles(paths, { project })) await importFile(file);
  const doorway = new Doorway(services);
  const { writer } = doorway.open(await doorway.snapshot(), { write: true });
  await writer.addTrend(readFileSync(join(FOLDER, "readings.csv")), { project });
}
