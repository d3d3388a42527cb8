// A record is one version of an entity, a set or an edit, as a line of JSON. A few share a block, which is called a pack.

import { batchesOf, once, unique } from "../base/index.js";
import { type NamedBytes, readContents } from "./blocks.js";
import type { Database } from "./Database.js";
import type { RecordName } from "./records.js";

/** With the length of its stored text, by which a cache weighs it. */
export type Sized<Value> = [value: Value, length: number];

const PACK_RECORDS = 16;
/** A request can be stopped between two statements, before it has read too much. */
const RECORDS_AT_ONCE = 2500;

/** Names records as they come, and hands over each pack once it is full. */
export class PackWriter {
  private lines: string[] = [];
  private length = 0;
  private count = 0;

  /** `prefix` starts with the project, and no other writer has it. */
  constructor(
    private readonly prefix: string,
    private readonly take: (pack: NamedBytes) => void,
    /** A pack is full once it is longer than this. */
    private readonly fullLength = 2 ** 13,
  ) {}

  private get packName(): string {
    return this.prefix + this.count.toString(36);
  }

  add(text: string): RecordName {
    const name = this.packName.slice(this.prefix.indexOf("/") + 1) + this.lines.length.toString(16);
    this.length += text.length;
    if (this.lines.push(text) === PACK_RECORDS || this.length > this.fullLength) this.finish();
    return name;
  }

  finish(): void {
    if (!this.lines.length) return;
    this.take([this.packName, this.lines.join("\n")]);
    [this.lines, this.length] = [[], 0];
    this.count++;
  }
}

/** Each name is `project/record`. */
export async function readRecords(database: Database, names: readonly string[]): Promise<Sized<object>[]> {
  const records: Sized<object>[] = [];
  for (const batch of batchesOf(names, RECORDS_AT_ONCE)) {
    const packNames = unique(batch.map((name) => name.slice(0, -1)));
    const packs = await readContents(database, packNames);
    const bytesOfPack = new Map(packNames.map((name, index) => [name, packs[index]]));
    const linesOf = once((packName: string) => String(bytesOfPack.get(packName)).split("\n"));
    for (const name of batch) {
      const text = linesOf(name.slice(0, -1))[Number.parseInt(name.slice(-1), 16)] as string;
      database.budget?.chargeRead(text.length);
      records.push([JSON.parse(text), text.length]);
      const pause = database.budget?.pauseIfDue();
      if (pause) await pause;
    }
  }
  return records;
}
