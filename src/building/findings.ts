import { groupBy, keyOf } from "../base/index.js";
import type { Finding } from "../model/index.js";
import type { Revision } from "../store/index.js";
import type { Entity, Reader } from "./Reader.js";

/** A finding's `entity` is a key. */
export function findingsIn(
  reader: Reader,
  revision: Revision,
): Promise<{ all: Finding<number>[]; byEntity: Map<number | undefined, Finding<number>[]> }> {
  return reader.derive(`${revision.key} findings by entity`, async () => {
    const stored = await reader.blob(revision, "findings");
    const all = stored.map((finding) => ({
      ...finding,
      entity: finding.entity === undefined ? undefined : keyOf(revision.key, finding.entity),
    }));
    return [{ all, byEntity: groupBy(all, ({ entity }) => entity) }, all.length * 500];
  });
}

export async function findingsOf(reader: Reader, { key }: Entity): Promise<Finding<number>[]> {
  return (await findingsIn(reader, reader.revisionOf(key))).byEntity.get(key) ?? [];
}
