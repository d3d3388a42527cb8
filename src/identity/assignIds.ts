import { Claims } from "./Claims.js";
import { claimByGlobalId } from "./claimByGlobalId.js";
import { claimRepeats } from "./claimRepeats.js";
import type { Ledger } from "./Ledger.js";
import { pairNewcomers } from "./pairNewcomers.js";
import type { Arrival } from "./traits.js";

/**
 * The lasting id of each entity of an import. Where a rule is in doubt it gives a new id: a lost pairing can be
 * mended, and a wrong one goes unseen. `formerIds` are those that the same file had before, for a revert.
 */
export function assignIds(arrivals: readonly Arrival[], ledger: Ledger, formerIds?: readonly string[]): string[] {
  const claims = new Claims(arrivals, ledger);
  claimByGlobalId(claims);
  for (const [index, id] of formerIds?.entries() ?? []) {
    const entry = ledger.entry(id);
    if (!entry || entry.globalIds.includes(claims.at(index).globalId)) claims.claim(index, ledger.reserve(id).id);
  }
  claimRepeats(claims);
  pairNewcomers(claims);
  return claims.ids.map((id, index) => id ?? ledger.newId(claims.at(index).globalId));
}
