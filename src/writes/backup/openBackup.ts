import { createInterface } from "node:readline";
import { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { InputError } from "../../base/index.js";
import { fileSource, type ZipItem, zipItems } from "../../read/index.js";
import { entriesOfFormer, type FormerManifest } from "../upgrade/index.js";
import type { EveryManifest, Manifest } from "./format.js";
import { BACKUP_FORMAT, BLOCKS, COMMITS, EVENTS, MANIFEST, READINGS } from "./format.js";

export interface Backup {
  manifest: Manifest | (EveryManifest & FormerManifest);
  bytesOf(entry: string): AsyncIterable<Buffer>;
  linesOf<Line>(entry: string): AsyncIterable<Line>;
}

export const isTodays = (manifest: Backup["manifest"]): manifest is Manifest => manifest.format === BACKUP_FORMAT;

/** Reads the whole archive once, so that a damaged one is refused before anything is written. */
export async function openBackup(fd: number): Promise<Backup> {
  try {
    const items = new Map((await zipItems(fileSource(fd), Infinity)).map((item) => [item.name, item]));
    const bytesOf = (name: string) => (items.get(name) as ZipItem).read();
    async function* linesOf<Line>(name: string): AsyncGenerator<Line> {
      for await (const line of createInterface({ input: Readable.from(bytesOf(name)) })) yield JSON.parse(line);
    }
    if (!items.has(MANIFEST)) throw new Error(`it holds no ${MANIFEST}`);
    const manifest: Backup["manifest"] = JSON.parse(await text(bytesOf(MANIFEST)));
    if (manifest.format > BACKUP_FORMAT)
      throw new InputError(
        `This backup has format ${manifest.format}, from a newer release of Plenum. Upgrade Plenum.`,
      );
    const needed = isTodays(manifest) ? [BLOCKS, COMMITS, EVENTS] : entriesOfFormer(manifest);
    for (const name of new Set([READINGS, ...needed])) {
      if (!items.has(name)) throw new Error(`it lacks ${name}`);
      for await (const _ of bytesOf(name));
    }
    return { manifest, bytesOf, linesOf };
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`This is no whole Plenum backup: ${(error as Error).message}`);
  }
}
