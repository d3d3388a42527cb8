import type { Ledger, LedgerEntry } from "./Ledger.js";
import type { Arrival } from "./traits.js";

/** Which of an import's entities has which id so far. */
export class Claims {
  readonly ids: (string | undefined)[];
  private readonly taken = new Set<string>();

  constructor(
    readonly arrivals: readonly Arrival[],
    readonly ledger: Ledger,
  ) {
    this.ids = new Array(arrivals.length).fill(undefined);
  }

  at(index: number): Arrival {
    return this.arrivals[index] as Arrival;
  }

  isOpen(index: number): boolean {
    return this.ids[index] === undefined;
  }

  isFree(id: string): boolean {
    return !this.taken.has(id);
  }

  /** Does nothing if either is spoken for. */
  claim(index: number, id: string): boolean {
    if (!this.isOpen(index) || !this.isFree(id)) return false;
    this.ids[index] = id;
    this.taken.add(id);
    return true;
  }
}

/** Of entries that look alike, those that were seen last. */
export function latestOf(alike: readonly LedgerEntry[]): LedgerEntry[] {
  const last = alike.reduce((latest, entry) => Math.max(latest, entry.last), -1);
  return alike.filter((entry) => entry.last === last);
}

/** The one that was seen last, unless any two were ever there side by side: then the look does not tell who is meant. */
export function soleOf(alike: readonly LedgerEntry[] = []): LedgerEntry | undefined {
  const inTurn = alike.toSorted((a, b) => a.first - b.first);
  const overlap = inTurn.some((entry, index) => index > 0 && entry.first <= (inTurn[index - 1] as LedgerEntry).last);
  return overlap ? undefined : inTurn.at(-1);
}
