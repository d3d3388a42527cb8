import { startNeo4j } from "./neo4j.js";

/** A Neo4j for each worker. A worker runs one file at a time, so a file may have the whole store to itself. */
export default async function setup(project) {
  const stores = [];
  while (stores.length < project.globalConfig.maxWorkers) stores.push(await startNeo4j());
  project.provide(
    "stores",
    stores.map(({ dataFolder, connection }) => ({ dataFolder, connection })),
  );
  return () => Promise.all(stores.map((store) => store.stop()));
}
