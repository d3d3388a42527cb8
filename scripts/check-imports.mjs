// Holds src to its layout. Biome finds cycles between files.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import ts from "typescript";

const FACTS = ["base", "standard", "model"];
const ANSWERS = [...FACTS, "identity", "store", "building"];

/** A folder may only name those that stand above it. @type {Record<string, string[]>} */
const MAY_IMPORT = {
  base: [],
  system: ["base"],
  standard: ["base"],
  model: ["base", "standard"],
  read: FACTS,
  requirements: [...FACTS, "read"],
  identity: FACTS,
  store: [...FACTS, "system", "read", "identity"],
  building: [...FACTS, "identity", "store"],
  series: [...ANSWERS, "read"],
  network: ANSWERS,
  search: [...ANSWERS, "series", "network"],
  tracing: [...ANSWERS, "network", "search"],
  export: [...ANSWERS, "read", "series", "search"],
  writes: [...ANSWERS, "read", "search", "network", "series", "requirements", "export"],
  live: [...ANSWERS, "series", "search"],
  access: [...ANSWERS, "writes", "live"],
  api: [...ANSWERS, "search", "network", "tracing", "series", "writes", "live", "access"],
  http: [...ANSWERS, "series", "export", "writes", "live", "access", "api"],
  cli: [
    ...FACTS,
    "system",
    "read",
    "identity",
    "store",
    "series",
    "requirements",
    "export",
    "writes",
    "live",
    "access",
    "http",
  ],
};

/** These work for a caller, so they reach the store only through that caller's Reader and Writer. */
const BEHIND_RIGHTS_CHECK = ["search", "network", "tracing", "series", "export", "api", "http"];
const PAST_RIGHTS_CHECK = [
  "Database",
  "Run",
  "Store",
  "Snapshots",
  "Services",
  "createServices",
  "Importer",
  "Settler",
  "Committer",
  "Recorder",
  "ReadingLog",
  "PooledReads",
];

const root = process.argv[2] ?? "src";
const files = readdirSync(root, { recursive: true, encoding: "utf8" })
  .map((name) => name.replaceAll("\\", "/"))
  .filter((name) => name.endsWith(".ts"));
const topOf = (/** @type {string} */ file) => file.split("/")[0] ?? "";
/** @type {string[]} */
const faults = [];

/** From outside a folder, only its index may be named. @param {string} file @param {string} target */
function doorTo(file, target) {
  const folders = posix.dirname(target).split("/");
  const entered = folders
    .map((_, depth) => folders.slice(0, depth + 1).join("/"))
    .find((folder) => !file.startsWith(`${folder}/`));
  return entered ? `${entered}/index.js` : target;
}

/** @param {string} file @param {string} specifier @returns {string | undefined} */
function faultOfImport(file, specifier) {
  const folder = topOf(file);
  if (specifier === "neo4j-driver") return folder === "store" ? undefined : "only the store may use the driver";
  if (!specifier.startsWith(".")) return undefined;
  const target = posix.join(posix.dirname(file), specifier);
  if (topOf(target) !== folder && !MAY_IMPORT[folder]?.includes(topOf(target)))
    return `${folder} may not use ${topOf(target)}`;
  return target === doorTo(file, target) ? undefined : `go through ${doorTo(file, target)}`;
}

/** @param {string} file @param {ts.SourceFile} source */
function checkRights(file, source) {
  for (const { importClause: clause, moduleSpecifier } of source.statements.filter(ts.isImportDeclaration)) {
    const specifier = moduleSpecifier.getText(source);
    if (!/\/(store|building|writes|access)\/index/.test(specifier)) continue;
    const named = clause?.namedBindings && ts.isNamedImports(clause.namedBindings) ? clause.namedBindings : undefined;
    const forbidden = named?.elements.some((each) => PAST_RIGHTS_CHECK.includes((each.propertyName ?? each.name).text));
    if (!named || forbidden || (specifier.includes("/store/") && !clause?.isTypeOnly))
      faults.push(`${file} reaches past the rights check by way of ${specifier}; use the Reader or the Writer`);
  }
}

/** @param {ts.Statement} node @returns {readonly ts.Node[]} */
const declarationsIn = (node) => (ts.isVariableStatement(node) ? node.declarationList.declarations : [node]);

/** @param {ts.SourceFile} source @returns {string[]} */
const exportedNames = (source) =>
  source.statements
    .filter((node) => ts.canHaveModifiers(node) && ts.getModifiers(node)?.[0]?.kind === ts.SyntaxKind.ExportKeyword)
    .flatMap(declarationsIn)
    .flatMap((node) => ts.getNameOfDeclaration(/** @type {ts.Declaration} */ (node))?.getText(source) ?? []);

const order = Object.keys(MAY_IMPORT);
for (const [rank, folder] of order.entries()) {
  for (const other of MAY_IMPORT[folder] ?? [])
    if (order.indexOf(other) >= rank) faults.push(`${folder} is listed above ${other}, which it imports`);
}
for (const folder of new Set(files.map(posix.dirname)))
  if (!existsSync(`${root}/${folder}/index.ts`)) faults.push(`${folder} has no index.ts`);

/** @type {Map<string, string>} */
const exporters = new Map();
for (const file of files) {
  const text = readFileSync(`${root}/${file}`, "utf8");
  const source = ts.createSourceFile(file, text, ts.ScriptTarget.Latest);
  for (const { fileName } of ts.preProcessFile(text).importedFiles) {
    const fault = faultOfImport(file, fileName);
    if (fault) faults.push(`${file} may not import ${fileName}: ${fault}`);
  }
  if (BEHIND_RIGHTS_CHECK.includes(topOf(file))) checkRights(file, source);
  for (const name of exportedNames(source)) {
    if (exporters.has(name)) faults.push(`${name} has two meanings, in ${exporters.get(name)} and ${file}`);
    exporters.set(name, file);
  }
}
console.log(faults.join("\n") || "Imports run one way, through each folder's index.");
process.exitCode = faults.length ? 1 : 0;
