// Fails if a folder of src imports from one that it may not. Biome finds cycles between files.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import ts from "typescript";

const FACTS = ["units", "standard", "model"];

/** A folder may only name those that stand above it. @type {Record<string, string[]>} */
const MAY_IMPORT = {
  step: [],
  units: [],
  standard: [],
  network: [],
  "local-neo4j": [],
  model: ["units", "standard"],
  settings: ["model", "step"],
  ifc: [...FACTS, "step"],
  checks: FACTS,
  filter: FACTS,
  revisions: FACTS,
  series: FACTS,
  "readings-csv": FACTS,
  store: [...FACTS, "step", "filter", "revisions", "series"],
  query: [...FACTS, "settings", "filter", "network", "revisions", "series", "store"],
  imports: [...FACTS, "step", "settings", "ifc", "checks", "revisions", "store"],
  export: [...FACTS, "filter", "store", "query"],
  backup: [...FACTS, "step", "revisions", "series", "store", "imports", "export"],
  api: [...FACTS, "step", "settings", "filter", "network", "revisions", "series", "store", "query", "imports"],
  http: ["model", "settings", "revisions", "store", "query", "imports", "export", "api"],
  cli: [
    "model",
    "step",
    "local-neo4j",
    "settings",
    "ifc",
    "checks",
    "revisions",
    "series",
    "readings-csv",
    "store",
    "export",
    "backup",
    "http",
  ],
};
const MAY_USE_DRIVER = ["store", "local-neo4j"];

const root = process.argv[2] ?? "src";
const order = Object.keys(MAY_IMPORT);
const faults = order.flatMap((folder, rank) =>
  (MAY_IMPORT[folder] ?? [])
    .filter((other) => order.indexOf(other) >= rank)
    .map((other) => `${folder} is listed above ${other}, which it imports`),
);
for (const file of readdirSync(root, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".ts"))) {
  const [folder = ""] = file.split(sep);
  for (const { fileName } of ts.preProcessFile(readFileSync(join(root, file), "utf8")).importedFiles) {
    const [target = ""] = fileName.startsWith(".")
      ? relative(root, join(root, dirname(file), fileName)).split(sep)
      : [folder];
    const allowed =
      fileName === "neo4j-driver"
        ? MAY_USE_DRIVER.includes(folder)
        : target === folder || MAY_IMPORT[folder]?.includes(target);
    if (!allowed) faults.push(`${join(root, file)} may not import ${fileName}`);
  }
}
console.log(faults.join("\n") || "Imports run one way.");
process.exitCode = faults.length ? 1 : 0;
