import { append } from "../base/index.js";
import type { Claims } from "./Claims.js";
import { idPartOf } from "./ids.js";
import { type LedgerEntry, repeatedGlobalIds } from "./Ledger.js";
import type { Arrival } from "./traits.js";

/** A GlobalId that was ever seen, and never repeated, leads straight to its id. */
export function claimByGlobalId(claims: Claims): void {
  const { arrivals, ledger } = claims;
  const repeated = repeatedGlobalIds(arrivals);
  const claimants = new Map<LedgerEntry, number[]>();
  for (const [index, { globalId }] of arrivals.entries()) {
    const entries = ledger.entriesFor(globalId);
    if (entries.length === 1 && !repeated.has(globalId)) append(claimants, entries[0] as LedgerEntry, index);
  }
  for (const [entry, indexes] of claimants) claims.claim(ownerAmong(claims, indexes, entry), entry.id);
  // One that lost may have had an id of its own before it was paired.
  for (const index of [...claimants.values()].flat().filter((each) => claims.isOpen(each))) {
    const own = ledger.entry(idPartOf(claims.at(index).globalId));
    if (own && !own.globalIds.length) claims.claim(index, own.id);
  }
}

/** Two GlobalIds that were taken for one thing stand side by side, so the pairing was wrong. The surest sign decides. */
function ownerAmong(claims: Claims, indexes: number[], { id, globalIds, traits, override }: LedgerEntry): number {
  if (indexes.length === 1) return indexes[0] as number;
  const signs: ((arrival: Arrival) => boolean)[] = [
    ({ globalId }) => globalId === override?.globalId,
    ({ tag }) => tag !== undefined && tag === traits?.tag,
    ({ globalId }) => idPartOf(globalId) === id,
  ];
  for (const sign of signs) {
    const showing = indexes.filter((index) => sign(claims.at(index)));
    if (showing.length === 1) return showing[0] as number;
  }
  const seniority = (index: number) => globalIds.indexOf(claims.at(index).globalId);
  return indexes.toSorted((a, b) => seniority(a) - seniority(b))[0] as number;
}
