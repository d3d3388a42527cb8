import { closeSync, existsSync, openSync, readFileSync, rmSync, writeFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import { unique } from "../../base/index.js";

const [SLOTS, SLOT_BYTES] = [32, 128];
const fileIn = (home: string) => join(home, "receipts");

/**
 * The bookmarks of the managed Neo4j's last commits, kept outside it. They prove whether a damaged log still holds all
 * that was acknowledged. The file never grows, so it can be written on a full disk, and by several processes at once.
 */
export class Receipts {
  private file: number | undefined;
  private slot = Math.floor(Math.random() * SLOTS);

  constructor(private readonly home: string) {}

  /** To be called before a commit is acknowledged. */
  add(bookmarks: string[]): void {
    try {
      this.file ??= openSync(fileIn(this.home), "r+");
      for (const bookmark of bookmarks) {
        this.slot = (this.slot + 1) % SLOTS;
        writeSync(this.file, bookmark.padEnd(SLOT_BYTES), this.slot * SLOT_BYTES);
      }
    } catch {
      // The commit stands, and must be told as such. Receipts that miss it would prove too much.
      rmSync(fileIn(this.home), { force: true });
    }
  }

  close(): void {
    if (this.file !== undefined) closeSync(this.file);
    this.file = undefined;
  }
}

/** Starts afresh from what Neo4j holds after a sound start. */
export function resetReceipts(home: string, bookmarks: string[]): void {
  const text = bookmarks.join(" ").padEnd(SLOTS * SLOT_BYTES);
  writeFileSync(fileIn(home), text, { flag: existsSync(fileIn(home)) ? "r+" : "w" });
}

/** None for a store that an earlier release left. */
export const receiptsIn = (home: string): string[] =>
  existsSync(fileIn(home)) ? unique(readFileSync(fileIn(home), "latin1").match(/FB:\S+/g) ?? []) : [];
