import { append } from "../base/index.js";
import { idPartOf } from "./ids.js";
import type { Arrival, Traits } from "./traits.js";

/** An id that was given out, and what is known of its owner. */
export interface LedgerEntry {
  id: string;
  /** Those that stand for it, the latest last. Only one that a file repeated stands for several ids. */
  globalIds: string[];
  /** As it was last seen; `home` is an id. Left out where a person said that this was not its owner. */
  traits?: Traits & { home?: string };
  /** The numbers of the first and the last import that held it. */
  first: number;
  last: number;
  /** Set where a person gave this id to the entity with that GlobalId, which had `formerId` until then. */
  override?: { globalId: string; formerId: string };
}

/** How an import's entities stand to those of the one before. The first three add up to all of them. */
export interface IdCounts {
  /** Under the same id and GlobalId as before. */
  kept: number;
  /** Under a known id, with another GlobalId than it last had. */
  paired: number;
  /** New, or back under their own GlobalId. */
  added: number;
  removed: number;
}

export const allKept = (kept: number): IdCounts => ({ kept, paired: 0, added: 0, removed: 0 });

/** Every id that a model ever gave out. It outlives revisions, so an id is never given to a second thing. */
export class Ledger {
  private readonly byId = new Map<string, LedgerEntry>();
  private readonly byGlobalId = new Map<string, LedgerEntry[]>();
  private readonly lastRepeats = new Map<string, number>();

  constructor(
    /** How many there were. A deletion counts as one that held nothing. */
    public imports = 0,
    entries: Iterable<LedgerEntry> = [],
  ) {
    for (const entry of entries) {
      this.byId.set(entry.id, entry);
      for (const globalId of entry.globalIds) append(this.byGlobalId, globalId, entry);
    }
  }

  get entries(): LedgerEntry[] {
    return [...this.byId.values()];
  }

  entry(id: string): LedgerEntry | undefined {
    return this.byId.get(id);
  }

  entriesFor(globalId: string): readonly LedgerEntry[] {
    return this.byGlobalId.get(globalId) ?? [];
  }

  readonly wasRepeated = (globalId: string): boolean => this.entriesFor(globalId).length > 1;

  isPresent({ last }: LedgerEntry): boolean {
    return last === this.imports;
  }

  /** The entry, which is made if the id is new. */
  reserve(id: string): LedgerEntry {
    const entry = this.byId.get(id) ?? { id, globalIds: [], first: this.imports + 1, last: -1 };
    this.byId.set(id, entry);
    return entry;
  }

  /** An id that nothing ever had: the GlobalId, with ~2, ~3 if need be. */
  newId(globalId: string): string {
    const base = idPartOf(globalId);
    if (!this.byId.has(base)) return this.reserve(base).id;
    let repeat = this.lastRepeats.get(base) ?? 2;
    while (this.byId.has(`${base}~${repeat}`)) repeat++;
    this.lastRepeats.set(base, repeat);
    return this.reserve(`${base}~${repeat}`).id;
  }

  /** A GlobalId that no file repeated stands for one id only, so it leaves the one that it stood for. */
  tie(globalId: string, entry: LedgerEntry, isRepeated = false): void {
    if (entry.globalIds.at(-1) === globalId) return;
    const holders = this.entriesFor(globalId);
    if (entry.globalIds.includes(globalId)) this.untie(globalId, entry);
    else if (!isRepeated && holders.length === 1) this.untie(globalId, holders[0] as LedgerEntry);
    entry.globalIds.push(globalId);
    append(this.byGlobalId, globalId, entry);
  }

  untie(globalId: string, entry: LedgerEntry): void {
    entry.globalIds = entry.globalIds.filter((other) => other !== globalId);
    this.byGlobalId.set(
      globalId,
      this.entriesFor(globalId).filter((other) => other !== entry),
    );
  }

  /** Takes in an import, whose entities got these ids. */
  record(arrivals: readonly Arrival[], ids: readonly string[]): IdCounts {
    const counts = { kept: 0, paired: 0, added: 0, removed: 0 };
    const repeated = repeatedGlobalIds(arrivals);
    const entries = ids.map((id) => this.reserve(id));
    for (const [index, entry] of entries.entries()) {
      const { globalId } = arrivals[index] as Arrival;
      const wasKnownAs = entry.globalIds.at(-1) ?? globalId;
      counts[wasKnownAs !== globalId ? "paired" : this.isPresent(entry) ? "kept" : "added"]++;
    }
    for (const [index, entry] of entries.entries()) {
      const { globalId, kind, ifcClass, tag, name, mark, content, home } = arrivals[index] as Arrival;
      this.tie(globalId, entry, repeated.has(globalId));
      entry.traits = { kind, ifcClass, tag, name, mark, content, home: ids[home] };
      entry.last = this.imports + 1;
    }
    for (const entry of this.byId.values()) if (this.isPresent(entry)) counts.removed++;
    this.imports++;
    return counts;
  }
}

/** No GlobalId at all tells as little as a repeated one. */
export function repeatedGlobalIds(arrivals: readonly Arrival[]): Set<string> {
  const seen = new Set<string>();
  const repeated = new Set([""]);
  for (const { globalId } of arrivals) (seen.has(globalId) ? repeated : seen).add(globalId);
  return repeated;
}
