import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import envPaths from "env-paths";
import { DEFAULT_NEO4J_VERSION } from "../../src/store/managed/install.js";
import { LocalNeo4j } from "../../src/store/managed/LocalNeo4j.js";

export const scratchFolder = () => mkdtempSync(join(tmpdir(), "plenum-test-"));

export const localNeo4j = (dataFolder, options = {}) =>
  new LocalNeo4j({
    dataFolder,
    cacheFolder: process.env.PLENUM_CACHE || envPaths("plenum", { suffix: "" }).cache,
    version: process.env.PLENUM_NEO4J_VERSION || DEFAULT_NEO4J_VERSION,
    javaHome: process.env.JAVA_HOME,
    say: (message) => message.startsWith("Fetching") && console.log(message),
    ...options,
  });

/** A real Neo4j with nothing in it, in a folder of its own. */
export async function startNeo4j() {
  const dataFolder = scratchFolder();
  const neo4j = localNeo4j(dataFolder);
  const stop = async () => {
    await neo4j.stop();
    rmSync(dataFolder, { recursive: true, force: true });
  };
  await neo4j.start().catch(async (error) => {
    await stop();
    throw error;
  });

  return { dataFolder, stop, connection: { ...neo4j.login, database: "neo4j", timeoutMs: 60_000 } };
}

export const envOf = ({ uri, password }) => ({
  NEO4J_URI: uri,
  NEO4J_USERNAME: "neo4j",
  NEO4J_PASSWORD: password,
  NEO4J_DATABASE: "neo4j",
});
