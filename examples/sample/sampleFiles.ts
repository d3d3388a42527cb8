import { architecture } from "./architecture.js";
import { electrical } from "./electrical.js";
import { hvac } from "./hvac.js";
import { readings } from "./readings.js";

/** The text of each file, by its name. */
export const sampleFiles = (): Record<string, string> => ({
  "architecture.ifc": String(architecture()),
  "electrical.ifc": String(electrical()),
  "hvac.ifc": String(hvac()),
  "readings.csv": readings(),
});
