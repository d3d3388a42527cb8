import { compareText, type EntityKey, firstIndexWhere } from "../base/index.js";
import { acrossRevisions, type ByKey, type Reader, revisionsAmong } from "../building/index.js";
import { byModel, type EntityId } from "../identity/index.js";

/** Where an entity stands in a list: by model, then id, and one entity's revisions from the oldest on. */
type Rank = Required<EntityId>;

const byRank = (a: Rank, b: Rank) => byModel(a, b) || compareText(a.localId, b.localId) || a.revision - b.revision;

function ranksOf(reader: Reader, keys: readonly EntityKey[]): Promise<ByKey<Rank>> {
  return acrossRevisions(revisionsAmong(reader, keys), async (revision) => {
    const ids = await reader.columns.get(revision, "id");
    return (ordinal) => ({ modelId: revision.modelId, localId: ids[ordinal] as string, revision: revision.number });
  });
}

/** For keys among which one model may have several revisions. */
export async function inIdOrderAcrossRevisions(reader: Reader, keys: readonly EntityKey[]): Promise<EntityKey[]> {
  const rankOf = await ranksOf(reader, keys);
  return keys.toSorted((a, b) => byRank(rankOf(a), rankOf(b)));
}

/** The index of the first key whose id comes after this one, which need not exist any more. */
export async function indexPast(reader: Reader, keys: readonly EntityKey[], id: EntityId): Promise<number> {
  const modelAt = (index: number) => reader.revisionOf(keys[index] as EntityKey);
  const start = firstIndexWhere(keys.length, (index) => byModel(modelAt(index), id) >= 0);
  const end = firstIndexWhere(keys.length, (index) => byModel(modelAt(index), id) > 0);
  const ofModel = keys.slice(start, end);
  const rankOf = await ranksOf(reader, ofModel);
  const passed = { ...id, revision: id.revision ?? Number.MAX_SAFE_INTEGER };
  return start + firstIndexWhere(ofModel.length, (index) => byRank(rankOf(ofModel[index] as EntityKey), passed) > 0);
}
