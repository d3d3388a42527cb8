import type { IdCounts, IdentityOverride, Renames } from "../../identity/index.js";
import { applyOverride, arrivalsOf, assignIds, idsByRenames } from "../../identity/index.js";
import type { FileEntity } from "../../model/index.js";
import { type Database, packLedger, readLedger, unpackLedger } from "../../store/index.js";

/** Where the ids of a revision come from. `renames` are those that the same file had before. */
export type Naming =
  /** `afresh`: the model has no revision, though it may have had some. */
  | { for: "import"; afresh: boolean }
  | { for: "revert"; renames: Renames }
  | { for: "override"; renames: Renames; override: IdentityOverride }
  /** The same revision again, which leaves the ledger alone. */
  | { for: "copy"; renames: Renames }
  /** The same, for a model of store format 1, whose ledger is put together from its revisions. */
  | { for: "ledger"; renames: Renames; ledger: string };

/** What a new revision changes in its model's ids. */
export interface IdChange {
  /** Packed. */
  ledger: string;
  counts: IdCounts;
  /** The id that an override gave. */
  newId?: string;
}

export interface Named {
  ids: string[];
  change?: IdChange;
}

/** Gives a way to name the entities once the file is read, or null for an override that changes nothing. */
export async function prepareNaming(
  database: Database,
  modelId: string,
  naming: Naming,
): Promise<((entities: FileEntity[]) => Named) | null> {
  if (naming.for === "copy") return (entities) => ({ ids: idsByRenames(entities, naming.renames) });
  const ledger = naming.for === "ledger" ? unpackLedger(naming.ledger) : await readLedger(database, modelId);
  if (naming.for === "import" && naming.afresh) ledger.record([], []);
  const newId = naming.for === "override" ? applyOverride(ledger, naming.override) : undefined;
  if (naming.for === "override" && newId === naming.override.id) return null;
  return (entities) => {
    const arrivals = arrivalsOf(entities, ledger.wasRepeated);
    const former = naming.for === "import" ? undefined : idsByRenames(entities, naming.renames);
    let ids =
      (naming.for === "ledger" || naming.for === "override") && former ? former : assignIds(arrivals, ledger, former);
    if (naming.for === "override" && newId) ids = ids.map((id) => (id === naming.override.id ? newId : id));
    const counts = ledger.record(arrivals, ids);
    return { ids, change: { ledger: packLedger(ledger), counts, newId } };
  };
}
