import { mistakeIn, quoted } from "../base/index.js";
import { idPartOf } from "./ids.js";
import type { Ledger, LedgerEntry } from "./Ledger.js";

/** A person's word that the entity with one local id is the one that had `was`; null that it is not the one paired with. */
export interface IdentityOverride {
  id: string;
  was: string | null;
}

function formerEntry(ledger: Ledger, entry: LedgerEntry, was: string): LedgerEntry {
  const former = ledger.entry(was);
  const refuse = (message: string, code: string) => mistakeIn("was", `\`was\`: ${message}`, code);
  if (!former) throw refuse(`this model never had the id ${quoted(was)}.`, "NOT_FOUND");
  if (ledger.isPresent(former))
    throw refuse(
      `another entity has ${quoted(was)} now. If that is a wrong pairing, undo it first with \`was: null\`.`,
      "CONFLICT",
    );
  const [kind, formerKind] = [entry.traits?.kind, former.traits?.kind];
  if (formerKind && formerKind !== kind)
    throw refuse(`${quoted(was)} was of the kind ${formerKind}, and this is of the kind ${kind}.`, "WRONG_KIND");
  return former;
}

/** The id that it had before a person gave it another, else a new one. Undefined if it was never paired. */
function ownEntry(ledger: Ledger, { id, globalIds, override }: LedgerEntry): LedgerEntry | undefined {
  const globalId = globalIds.at(-1) ?? "";
  const isUnclaimed = (entry: LedgerEntry | undefined) => entry && !entry.globalIds.length;
  const isOverridden = override?.globalId === globalId;
  if (!isOverridden && id.replace(/(?<=.)~\d+$/, "") === idPartOf(globalId)) return undefined;
  const candidates = [isOverridden ? ledger.entry(override.formerId) : undefined, ledger.entry(idPartOf(globalId))];
  return candidates.find(isUnclaimed) ?? ledger.reserve(ledger.newId(globalId));
}

/** Changes the ledger so that later imports follow the override, and gives the entity's id from now on. */
export function applyOverride(ledger: Ledger, { id, was }: IdentityOverride): string {
  const entry = ledger.entry(id);
  if (!entry || !ledger.isPresent(entry))
    throw mistakeIn("entity", "`entity`: an import has just removed it.", "NOT_FOUND");
  const target = was === id ? undefined : was === null ? ownEntry(ledger, entry) : formerEntry(ledger, entry, was);
  if (!target) return id;
  const globalId = entry.globalIds.at(-1) ?? "";
  target.override = was === null ? undefined : { globalId, formerId: entry.override?.formerId ?? id };
  ledger.untie(globalId, entry);
  entry.traits = undefined;
  entry.override = undefined;
  return target.id;
}
