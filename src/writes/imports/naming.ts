import {
  applyRuling,
  arrivalsOf,
  assignIds,
  type IdCounts,
  type IdentityRuling,
  idsByRenames,
  type Renames,
} from "../../identity/index.js";
import type { FileEntity } from "../../model/index.js";
import { type Database, packLedger, readLedger } from "../../store/index.js";

/** Where the ids of a revision come from. `renames` are those that the same file had before. */
export type Naming =
  /** `afresh`: the model has no revision, though it may have had some. */
  | { for: "import"; afresh: boolean }
  | { for: "revert"; renames: Renames }
  | { for: "ruling"; renames: Renames; ruling: IdentityRuling }
  /** The same revision again, which leaves the ledger alone. */
  | { for: "copy"; renames: Renames };

/** What a new revision changes in its model's ids. */
export interface IdChange {
  /** Packed. */
  ledger: string;
  counts: IdCounts;
  /** The id that a ruling gave. */
  ruledId?: string;
}

export interface Named {
  ids: string[];
  change?: IdChange;
}

/** Gives a way to name the entities once the file is read, or null for a ruling that changes nothing. */
export async function prepareNaming(
  database: Database,
  modelId: string,
  naming: Naming,
): Promise<((entities: FileEntity[]) => Named) | null> {
  if (naming.for === "copy") return (entities) => ({ ids: idsByRenames(entities, naming.renames) });
  const ledger = await readLedger(database, modelId);
  if (naming.for === "import" && naming.afresh) ledger.record([], []);
  const ruledId = naming.for === "ruling" ? applyRuling(ledger, naming.ruling) : undefined;
  if (naming.for === "ruling" && ruledId === naming.ruling.id) return null;
  return (entities) => {
    const arrivals = arrivalsOf(entities, ledger.wasRepeated);
    const former = naming.for === "import" ? undefined : idsByRenames(entities, naming.renames);
    const ids =
      naming.for === "ruling" && former && ruledId
        ? former.map((id) => (id === naming.ruling.id ? ruledId : id))
        : assignIds(arrivals, ledger, former);
    const counts = ledger.record(arrivals, ids);
    return { ids, change: { ledger: packLedger(ledger), counts, ruledId } };
  };
}
