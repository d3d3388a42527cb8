import { type EntityKey, entityKeyOf, groupBy } from "../base/index.js";
import type { Finding, FindingCount } from "../model/index.js";
import type { Entity, Revision } from "../store/index.js";
import type { Reader } from "./Reader.js";

export const findingCountsOf = (revision: Revision): FindingCount[] => JSON.parse(revision.findingCounts);

export function findingsIn(
  reader: Reader,
  revision: Revision,
): Promise<{ all: Finding<EntityKey>[]; byEntity: Map<EntityKey | undefined, Finding<EntityKey>[]> }> {
  return reader.derive(`${revision.key} findings by entity`, async () => {
    const stored = await reader.blob(revision, "findings");
    const all = stored.map((finding) => ({
      ...finding,
      entity: finding.entity === undefined ? undefined : entityKeyOf(revision.key, finding.entity),
    }));
    return [{ all, byEntity: groupBy(all, ({ entity }) => entity) }, all.length * 500];
  });
}

export async function findingsOf(reader: Reader, { key }: Entity): Promise<Finding<EntityKey>[]> {
  return (await findingsIn(reader, reader.revisionOf(key))).byEntity.get(key) ?? [];
}
