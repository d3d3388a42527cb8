import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { mkdir, mkdtemp, rename, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { OperatingSystem } from "../../system/index.js";
import { findJava, type Java, javaVersionsFor, MissingTool, SetupError } from "./prerequisites.js";

export const DEFAULT_NEO4J_VERSION = "5.26.30";

export interface InstallOptions {
  cacheFolder: string;
  version: string;
  javaHome?: string;
  system: OperatingSystem;
  say(message: string): void;
}

export interface Installation {
  /** Where `lib` is. */
  folder: string;
  version: string;
  java: Java;
}

const pomFor = (version: string) => `<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>plenum</groupId><artifactId>local-neo4j</artifactId><version>1</version>
  <dependencies>
    <dependency><groupId>org.neo4j</groupId><artifactId>neo4j</artifactId><version>${version}</version></dependency>
  </dependencies>
</project>
`;

/**
 * Finds Java and Neo4j's jars, and fetches those the first time. Maven does that, so a company's
 * mirror and proxy are honoured. Neo4j is GPL: it is fetched and run, never bundled or linked.
 */
export async function installNeo4j({
  cacheFolder,
  version,
  javaHome,
  say,
  system,
}: InstallOptions): Promise<Installation> {
  if (!/^\d+\.\d+\.\d+$/.test(version))
    throw new SetupError(`PLENUM_NEO4J_VERSION must be a version such as ${DEFAULT_NEO4J_VERSION}; got "${version}".`);
  const folder = join(cacheFolder, `neo4j-${version}`);
  const java = findJava(system, version, javaHome);
  if (existsSync(join(folder, "lib"))) return { folder, version, java };
  const maven = system.maven();
  if (!maven) throw new MissingTool("Maven to fetch it, which was not found", system, javaVersionsFor(version)[0]);
  say(`Fetching Neo4j ${version} with Maven (about 125 MB, once) …`);
  await mkdir(cacheFolder, { recursive: true });
  const staging = await mkdtemp(join(cacheFolder, "fetching-"));
  try {
    await writeFile(join(staging, "pom.xml"), pomFor(version));
    await fetchJars(maven, java, staging);
    // A rename is whole or not at all. It fails if another process got there first.
    await rename(staging, folder).catch((error) => {
      if (!existsSync(join(folder, "lib"))) throw error;
    });
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
  return { folder, version, java };
}

function fetchJars({ command, shell }: { command: string; shell: boolean }, java: Java, cwd: string): Promise<void> {
  return new Promise((resolve, reject) => {
    const env = { ...process.env, JAVA_HOME: java.home };
    const child = spawn(command, ["-B", "-q", "dependency:copy-dependencies", "-DoutputDirectory=lib"], {
      cwd,
      shell,
      env,
    });
    let output = "";
    const fail = () =>
      reject(
        new SetupError(
          `Maven could not fetch Neo4j. Behind a proxy, name that in Maven's settings.xml. It said:\n${output.trim().slice(0, 1000)}`,
        ),
      );
    for (const stream of [child.stdout, child.stderr])
      stream.on("data", (text) => {
        output += text;
      });
    child.on("error", ({ message }) => {
      output += message;
      fail();
    });
    child.on("close", (code) => (code === 0 ? resolve() : fail()));
  });
}
