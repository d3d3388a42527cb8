import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { WORK } from "../Bench.js";

// The peers are installed by name into the scratch folder, outside the product's dependencies.
const FOLDER = join(WORK, "peers");
const PACKAGES = ["web-ifc", "@ifc-lite/parser", "@neo4j/graphql", "graphql@16", "neo4j-driver", "@apollo/server"];

/** The module's type is what the benchmark uses of it. */
export async function importPeer<Module>(name: string): Promise<Module> {
  if (!existsSync(join(FOLDER, "load.mjs"))) {
    mkdirSync(FOLDER, { recursive: true });
    writeFileSync(join(FOLDER, "package.json"), '{ "private": true }');
    execFileSync("npm", ["install", "--silent", ...PACKAGES], { cwd: FOLDER, stdio: ["ignore", "ignore", "inherit"] });
    writeFileSync(join(FOLDER, "load.mjs"), "export const load = (name) => import(name);");
  }
  return (await import(pathToFileURL(join(FOLDER, "load.mjs")).href)).load(name);
}

export const peerNamed = (name: string): string =>
  `${name} ${JSON.parse(readFileSync(join(FOLDER, "node_modules", name, "package.json"), "utf8")).version}`;

/** Gives the folder of its commands. */
function installWithPip(name: string, version: string, ...others: string[]): string {
  const folder = join(WORK, `python-${name}`);
  if (!existsSync(join(folder, "installed"))) {
    execFileSync("python3", ["-m", "venv", folder]);
    execFileSync(join(folder, "bin", "pip"), ["install", "--quiet", `${name}==${version}`, ...others]);
    writeFileSync(join(folder, "installed"), "");
  }
  return join(folder, "bin");
}

/** Gives the path of its command. */
export const installIfcGraph = (): string => join(installWithPip("ifc-graph", "0.1.3"), "ifc-graph");

/** Gives the path of a Python that has it. */
export const installIfcOpenShell = (): string => join(installWithPip("ifcopenshell", "0.8.5"), "python");

export const installIfcTester = (): string =>
  join(installWithPip("ifctester", "0.8.5", "ifcopenshell==0.8.5"), "python");

export const installNetworkX = (): string => join(installWithPip("networkx", "3.4.2"), "python");
