import { compareNaturally, groupBy } from "../base/index.js";
import { type Claims, latestOf, soleOf } from "./Claims.js";
import { type LedgerEntry, repeatedGlobalIds } from "./Ledger.js";
import type { Traits } from "./traits.js";

/** Undefined where it has too little to be recognised by. */
type Look = (traits: Traits, homeName: string | undefined) => unknown[] | undefined;

const outwardLook: Look = ({ ifcClass, tag, name, mark }, homeName) => [ifcClass, tag, name, mark, homeName];
const wholeLook: Look = (traits, homeName) => [outwardLook(traits, homeName), traits.content];

/** From the strictest on. Each must fit just one on either side. */
const LOOKS: Look[] = [
  wholeLook,
  // It has moved.
  (traits) => wholeLook(traits, undefined),
  outwardLook,
  ({ ifcClass, tag }) => (tag ? [ifcClass, tag] : undefined),
  ({ ifcClass, tag, name }) => (name ? [ifcClass, tag, name] : undefined),
];

/** Entities that share a GlobalId, now or earlier, are told apart by what they are. */
export function claimRepeats(claims: Claims): void {
  const { arrivals, ledger } = claims;
  const isUnsettled = (index: number) =>
    claims.isOpen(index) && ledger.entriesFor(claims.at(index).globalId).length > 0;
  const unsettled = [...arrivals.keys()].filter(isUnsettled);
  const repeated = repeatedGlobalIds(arrivals);
  for (const [globalId, indexes] of groupBy(unsettled, (index) => claims.at(index).globalId)) {
    const entries = ledger.entriesFor(globalId);
    // Those that went to another GlobalId are out of the question.
    const free = entries.filter(({ id }) => claims.isFree(id));
    if (repeated.has(globalId) || entries.length > 1) claimAmong(claims, indexes, free, globalId !== "");
  }
}

function claimAmong(claims: Claims, indexes: number[], entries: readonly LedgerEntry[], hasGlobalId: boolean): void {
  const { ledger } = claims;
  function* groupsBy(look: Look): Generator<[number[], LedgerEntry[]]> {
    const known = groupBy(
      entries,
      ({ traits }) => traits && JSON.stringify(look(traits, ledger.entry(traits.home ?? "")?.traits?.name)),
    );
    const lookAt = (index: number) =>
      JSON.stringify(look(claims.at(index), claims.arrivals[claims.at(index).home]?.name));
    for (const [text, alike] of groupBy(indexes, lookAt)) if (text) yield [alike, known.get(text) ?? []];
  }
  // Twins that differ in nothing keep their ids by position, as long as none comes or goes.
  for (const look of [wholeLook, outwardLook]) {
    for (const [twins, known] of groupsBy(look)) {
      const before = latestOf(known);
      const isUnchanged = (entry: LedgerEntry) =>
        ledger.isPresent(entry) && (look === wholeLook || entry.traits?.content === undefined);
      if (before.length !== twins.length || !before.every(isUnchanged)) continue;
      before.sort((a, b) => compareNaturally(a.id, b.id));
      for (const [position, index] of twins.entries()) claims.claim(index, (before[position] as LedgerEntry).id);
    }
  }
  const classAlone: Look = ({ ifcClass }) => [ifcClass];
  for (const look of hasGlobalId ? [...LOOKS, classAlone] : [wholeLook]) {
    for (const [alike, known] of groupsBy(look)) {
      const entry = alike.length === 1 ? soleOf(known) : undefined;
      if (entry) claims.claim(alike[0] as number, entry.id);
    }
  }
}
