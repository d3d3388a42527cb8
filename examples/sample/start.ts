// npm run sample: writes the Riverside sample again.
import { writeFileSync } from "node:fs";
import { sampleFiles } from "./sampleFiles.js";

for (const [name, text] of Object.entries(sampleFiles()))
  writeFileSync(new URL(`../riverside/${name}`, import.meta.url), text);
