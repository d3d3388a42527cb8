import { gunzipSync, gzipSync } from "node:zlib";
import { Ledger, ledgerFromText, ledgerToText } from "../identity/index.js";
import { fromStored, toStored } from "./blocks.js";
import type { Run } from "./connection/index.js";
import type { Database } from "./Database.js";

/** What a store keeps of a model's ids, also once the model is deleted. */
export interface StoredIds {
  modelId: string;
  /** From `packLedger`. */
  ledger: string;
}

export const packLedger = (ledger: Ledger): string => toStored(gzipSync(ledgerToText(ledger), { level: 1 }));

export const unpackLedger = (packed: string | undefined): Ledger =>
  packed ? ledgerFromText(gunzipSync(fromStored(packed)).toString()) : new Ledger();

export const writeStoredIds = (run: Run, { modelId, ledger }: StoredIds) =>
  run("models/write-lasting-ids", { modelId, ledger });

export async function readLedger(database: Database, modelId: string): Promise<Ledger> {
  const [row] = await database.write<{ ids: StoredIds }>("models/read-lasting-ids", { modelId });
  return unpackLedger(row?.ids.ledger);
}
