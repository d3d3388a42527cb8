import { Database } from "../../src/store/Database.js";
import { migrate } from "../../src/store/migrate.js";
import { startNeo4j } from "./neo4j.js";

/** One Neo4j for all tests that keep to projects of their own. */
export default async function setup(project) {
  const { connection, stop } = await startNeo4j();
  const database = new Database(connection);
  await migrate(database);
  await database.close();
  project.provide("connection", connection);
  return stop;
}
