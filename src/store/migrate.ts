import { readdirSync, readFileSync } from "node:fs";
import { DatabaseError } from "../base/index.js";
import { CYPHER_FOLDER } from "./connection/index.js";
import type { Database } from "./Database.js";

const FOLDER = new URL("migrations/", CYPHER_FOLDER);
const MIGRATIONS = readdirSync(FOLDER)
  .filter((name) => name.endsWith(".cypher"))
  .sort();
const MIGRATION_TIMEOUT_MS = 600_000;

/** The number of the last migration. */
export const FORMAT_VERSION = MIGRATIONS.length;

export function refuseNewerFormat(format: number): void {
  if (format <= FORMAT_VERSION) return;
  const message = `This store has format ${format}, from a newer release of Plenum; this one reads up to ${FORMAT_VERSION}. Upgrade Plenum. Nothing was changed.`;
  throw new DatabaseError("STORE_UNUSABLE", message);
}

/** Every statement of a migration can be run twice, since a start may be cut short or race another. */
export async function migrate(database: Database): Promise<void> {
  const [{ format = 0 } = {}] = await database.write<{ format?: number }>("store/state");
  refuseNewerFormat(format);
  for (let next = format + 1; next <= FORMAT_VERSION; next++) {
    const statements = readFileSync(new URL(MIGRATIONS[next - 1] as string, FOLDER), "utf8")
      .split(/;\s*$/m)
      .filter((text) => text.trim());
    for (const text of statements) {
      const run = () => database.write({ text }, {}, MIGRATION_TIMEOUT_MS);
      // IF NOT EXISTS can still fail beside another process that makes the same index.
      await run().catch(run);
    }
    await database.write("store/raise-format", { format: next });
  }
}
