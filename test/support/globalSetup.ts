import { Database } from "../../src/store/Database.js";
import { migrate } from "../../src/store/migrate.js";
import { startNeo4j } from "./neo4j.js";

/** One Neo4j for all tests that keep to projects of their own, and a spare for those that need a whole store. */
export default async function setup(project) {
  const [shared, spare] = [await startNeo4j(), await startNeo4j()];
  const database = new Database(shared.connection);
  await migrate(database);
  await database.close();
  project.provide("connection", shared.connection);
  project.provide("spare", { dataFolder: spare.dataFolder, connection: spare.connection });
  return () => Promise.all([shared.stop(), spare.stop()]);
}
