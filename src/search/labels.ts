import { append, type EntityKey, entityKeyOf, ordinalOf } from "../base/index.js";
import { keysOfRevision, type Reader } from "../building/index.js";
import { labelsOf } from "../model/index.js";
import type { Blobs, Revision } from "../store/index.js";

/** The first reader stored no column of them. */
export async function labelRowsOf(reader: Reader, revision: Revision): Promise<Blobs["labels"]> {
  if (revision.readerVersion >= 3) return reader.blob(revision, "labels");
  const records = await reader.reads.assets([...keysOfRevision(revision)]);
  return [...records].flatMap(([key, asset]) =>
    labelsOf({ maintainable: false, ...asset }).map((label): [string, number] => [label, ordinalOf(key)]),
  );
}

/** Those whose file gives them a label, given as `foldLabel` has it. */
export async function keysLabelled(reader: Reader, revision: Revision, label: string): Promise<EntityKey[]> {
  const byLabel = await reader.derive(`${revision.key} by label`, async () => {
    const rows = await labelRowsOf(reader, revision);
    const keys = new Map<string, EntityKey[]>();
    for (const [text, ordinal] of rows) append(keys, text, entityKeyOf(revision.key, ordinal));
    return [keys, rows.length * 150];
  });
  return byLabel.get(label) ?? [];
}
