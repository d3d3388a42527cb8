import { DatabaseError } from "../base/index.js";
import { changePassword, speaksTls, storyOf } from "./connection/index.js";
import type { Database } from "./Database.js";
import { migrate } from "./migrate.js";

/** The first contact with Neo4j, at which most mistakes in its address and login show. */
export async function openStore(database: Database, formerPassword?: string): Promise<void> {
  const { connection } = database;
  try {
    await migrate(database);
  } catch (error) {
    if (!(error instanceof DatabaseError)) throw error;
    // Neo4j's image takes a password at its first start only.
    if (formerPassword && /Unauthorized/.test(storyOf(error.cause))) {
      const failure = await changePassword(connection, formerPassword);
      if (!failure) return migrate(database);
      throw new DatabaseError(
        "STORE_UNUSABLE",
        `Neo4j does not take NEO4J_PASSWORD, and it could not be changed from NEO4J_FORMER_PASSWORD: ${failure}`,
      );
    }
    if (error.code !== "DATABASE_UNAVAILABLE") throw error;
    if (!connection.uri.includes("+s") && (await speaksTls(connection.uri)))
      throw new DatabaseError(
        "STORE_UNUSABLE",
        `Neo4j at ${connection.uri} wants TLS. Start NEO4J_URI with neo4j+s://.`,
      );
    throw new DatabaseError(error.code, `Neo4j cannot be used at ${connection.uri}. Is it running? ${error.message}`);
  }
}
