import type { EntityKind } from "../model/index.js";
import { Ledger, type LedgerEntry } from "./Ledger.js";

type TraitsRow = [
  kind: EntityKind,
  ifcClass: string,
  tag: string | null,
  name: string | null,
  home: string | null,
  mark: number,
  content: number | null,
];
/** `globalIds` is null where the id is the only one. */
type EntryRow = [
  id: string,
  globalIds: string[] | null,
  first: number,
  last: number,
  traits: TraitsRow | null,
  override: LedgerEntry["override"] | null,
];

function rowOf({ id, globalIds, first, last, traits, override }: LedgerEntry): EntryRow {
  const traitsRow: TraitsRow | null = traits
    ? [
        traits.kind,
        traits.ifcClass,
        traits.tag ?? null,
        traits.name ?? null,
        traits.home ?? null,
        traits.mark,
        traits.content ?? null,
      ]
    : null;
  return [
    id,
    globalIds.length === 1 && globalIds[0] === id ? null : globalIds,
    first,
    last,
    traitsRow,
    override ?? null,
  ];
}

function entryOf([id, globalIds, first, last, traitsRow, override]: EntryRow): LedgerEntry {
  const entry: LedgerEntry = { id, globalIds: globalIds ?? [id], first, last, override: override ?? undefined };
  if (!traitsRow) return entry;
  const [kind, ifcClass, tag, name, home, mark, content] = traitsRow;
  entry.traits = {
    kind,
    ifcClass,
    tag: tag ?? undefined,
    name: name ?? undefined,
    home: home ?? undefined,
    mark,
    content: content ?? undefined,
  };
  return entry;
}

/** Stores and backups hold this text, so its layout is part of both formats. */
export const ledgerToText = ({ imports, entries }: Ledger): string =>
  JSON.stringify({ imports, entries: entries.map(rowOf) });

export function ledgerFromText(text: string): Ledger {
  const { imports, entries }: { imports: number; entries: EntryRow[] } = JSON.parse(text);
  return new Ledger(imports, entries.map(entryOf));
}
