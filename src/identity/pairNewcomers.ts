import { append, groupBy } from "../base/index.js";
import type { EntityKind } from "../model/index.js";
import { type Claims, soleOf } from "./Claims.js";
import type { LedgerEntry } from "./Ledger.js";
import type { Traits } from "./traits.js";

/** The texts that must be equal, from the loosest on. One that fits several is followed by a stricter one. */
function signaturesOf({ kind, ifcClass, tag, name, mark }: Traits, home: { id?: string; kind?: EntityKind }): string[] {
  if (tag) return [[tag], [tag, name], [tag, name, mark]].map((parts) => JSON.stringify([ifcClass, ...parts]));
  const byName = JSON.stringify([ifcClass, null, name, home.id]);
  if (kind !== "Element") return [byName, `${byName} ${mark}`];
  // Equipment bears readings, so it must agree in its mark too, and have a name unless it is a part.
  return name || (home.kind && home.kind !== "Location") ? [`${byName} ${mark}`] : [];
}

/**
 * Gives an entity whose GlobalId was never seen the id of one that is gone, however long ago, where what they are
 * recognised by fits no other. Wholes go before their parts, whose home is known only then.
 */
export function pairNewcomers(claims: Claims): void {
  const { arrivals, ledger } = claims;
  const isNewcomer = (index: number) => {
    const { globalId } = claims.at(index);
    return claims.isOpen(index) && (!globalId || !ledger.entriesFor(globalId).length);
  };
  const { entries } = ledger;
  if (!entries.some(({ id }) => claims.isFree(id)) || ![...arrivals.keys()].some(isNewcomer)) return;

  // A fitting keeps its number of ports, so the one that is left is the one that is missing. Nothing else is that sure.
  const known = new Map<string, LedgerEntry[]>();
  for (const entry of entries) {
    const { id, traits } = entry;
    if (!traits || (traits.kind === "Port" && !claims.isFree(id))) continue;
    const home = { id: traits.home, kind: ledger.entry(traits.home ?? "")?.traits?.kind };
    for (const signature of signaturesOf(traits, home)) append(known, signature, entry);
  }
  const contenders = [...arrivals.keys()].filter((index) => claims.at(index).kind !== "Port" || claims.isOpen(index));

  function pairAmong(indexes: number[]): number[] {
    const bySignature = new Map<string, number[]>();
    for (const index of indexes) {
      const arrival = claims.at(index);
      const home = { id: claims.ids[arrival.home], kind: arrivals[arrival.home]?.kind };
      for (const signature of signaturesOf(arrival, home)) append(bySignature, signature, index);
    }
    const paired: number[] = [];
    for (const [signature, alike] of bySignature) {
      const index = alike[0] as number;
      const entry = alike.length === 1 && isNewcomer(index) ? soleOf(known.get(signature)) : undefined;
      if (entry && claims.claim(index, entry.id)) paired.push(index);
    }
    return paired;
  }

  const awaitedHome = (index: number) => {
    const { tag, home } = claims.at(index);
    return !tag && home >= 0 && claims.isOpen(home) ? home : undefined;
  };
  const waiting = groupBy(contenders, awaitedHome);
  let ready = waiting.get(undefined) ?? [];
  while (ready.length) ready = pairAmong(ready).flatMap((home) => waiting.get(home) ?? []);
}
