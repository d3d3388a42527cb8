import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { mkdir, mkdtemp, rename, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { missing, SetupError } from "./prerequisites.js";

export const DEFAULT_NEO4J_VERSION = "5.26.30";

const pomFor = (version: string) => `<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>plenum</groupId><artifactId>local-neo4j</artifactId><version>1</version>
  <dependencies>
    <dependency><groupId>org.neo4j</groupId><artifactId>neo4j</artifactId><version>${version}</version></dependency>
  </dependencies>
</project>
`;

/**
 * Gives the folder whose `lib` holds Neo4j's jars, and fetches them the first time. Maven does that, so a company's
 * mirror and proxy are honoured. Neo4j is GPL: it is fetched and run, never bundled or linked.
 */
export async function installNeo4j(
  cacheFolder: string,
  version: string,
  say: (message: string) => void,
): Promise<string> {
  if (!/^\d+\.\d+\.\d+$/.test(version))
    throw new SetupError(`PLENUM_NEO4J_VERSION must be a version such as ${DEFAULT_NEO4J_VERSION}; got "${version}".`);
  const folder = join(cacheFolder, `neo4j-${version}`);
  if (existsSync(join(folder, "lib"))) return folder;
  say(`Fetching Neo4j ${version} with Maven (about 125 MB, once) …`);
  await mkdir(cacheFolder, { recursive: true });
  const staging = await mkdtemp(join(cacheFolder, "fetching-"));
  try {
    await writeFile(join(staging, "pom.xml"), pomFor(version));
    await maven(staging);
    // A rename is whole or not at all. It fails if another process got there first.
    await rename(staging, folder).catch((error) => {
      if (!existsSync(join(folder, "lib"))) throw error;
    });
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
  return folder;
}

function maven(cwd: string): Promise<void> {
  return new Promise((resolve, reject) => {
    // On Windows mvn is a script, which only a shell starts.
    const child = spawn("mvn", ["-B", "-q", "dependency:copy-dependencies", "-DoutputDirectory=lib"], {
      cwd,
      shell: process.platform === "win32",
    });
    let output = "";
    for (const stream of [child.stdout, child.stderr])
      stream.on("data", (text) => {
        output += text;
      });
    child.on("error", () => reject(missing("Maven to fetch it, which was not found")));
    child.on("close", (code) =>
      code === 0
        ? resolve()
        : reject(missing(`Maven to fetch it, and that failed:\n${output.trim().slice(0, 1000)}\n`)),
    );
  });
}
