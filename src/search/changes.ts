import { type EntityKey, entityKeyOf, InputError } from "../base/index.js";
import type { Reader } from "../building/index.js";
import { changedFields, type FieldChange, fieldsOf, type Meaning, materialMeaning } from "../identity/index.js";
import type { Entity, Revision } from "../store/index.js";
import { classFilter } from "./filter/index.js";
import { match } from "./match.js";
import { scopeOfRevisions } from "./scope.js";

export type ChangeKind = "ADDED" | "REMOVED" | "MODIFIED";

export interface Change {
  kind: ChangeKind;
  entityId: string;
  before?: EntityKey;
  after?: EntityKey;
}

export interface ChangeArgs {
  from?: number | null;
  to?: number | null;
  kinds?: ChangeKind[] | null;
  classes?: string[] | null;
}

/** In order of id. `name` tells the list from others, for cursors. */
export async function changesOf(
  reader: Reader,
  current: Revision,
  args: ChangeArgs,
): Promise<{ name: unknown; changes: Change[] }> {
  const { modelId } = current;
  async function revisionNumbered(number: number, field: string): Promise<Revision | undefined> {
    const revision = await reader.revision(modelId, number);
    if (revision || number === 0) return revision;
    throw new InputError(
      `\`${field}\`: ${modelId} has no revision ${number}. The current one is ${current.number}; older ones may have been pruned, and 0 is the empty model.`,
    );
  }
  const filter = args.classes && classFilter(args.classes);
  const to = args.to ?? current.number;
  const after = await revisionNumbered(to, "to");
  const before = await revisionNumbered(args.from ?? Math.max(0, to - 1), "from");
  const [all, ...matches] = await Promise.all([
    changesBetweenRevisions(reader, modelId, before, after),
    ...[before, after].map(
      (revision) => revision && filter && match(reader, scopeOfRevisions(reader, [revision]), filter),
    ),
  ]);
  await reader.budget.pace(all.length);
  const isOfClass = ({ before: was, after: is }: Change) =>
    (was !== undefined && matches[0]?.has(was)) || (is !== undefined && matches[1]?.has(is));
  const changes = all.filter((change) => (args.kinds?.includes(change.kind) ?? true) && (!filter || isOfClass(change)));
  return { name: [before?.key, after?.key, args.kinds, args.classes], changes };
}

export const changesBetweenRevisions = (
  reader: Reader,
  modelId: string,
  before?: Revision,
  after?: Revision,
): Promise<Change[]> =>
  reader.derive(`changes ${before?.key} ${after?.key}`, async () => {
    const changes = await compare(reader, modelId, before, after);
    return [changes, changes.length * 150];
  });

/** Both revisions list their ids in order, each with a digest of its meaning, so one pass finds every change. */
async function compare(
  reader: Reader,
  modelId: string,
  before: Revision | undefined,
  after: Revision | undefined,
): Promise<Change[]> {
  const columnsOf = (revision: Revision | undefined) =>
    revision ? Promise.all([reader.blob(revision, "id"), reader.blob(revision, "digest")]) : [[], []];
  const [[oldIds = [], oldDigests = []], [newIds = [], newDigests = []]] = await Promise.all([
    columnsOf(before),
    columnsOf(after),
  ]);
  const changes: Change[] = [];
  for (let [i, j] = [0, 0]; i < oldIds.length || j < newIds.length; ) {
    const [was, is] = [oldIds[i], newIds[j]];
    const kind = was === is ? "MODIFIED" : is === undefined || (was !== undefined && was < is) ? "REMOVED" : "ADDED";
    if (kind !== "MODIFIED" || oldDigests[i] !== newDigests[j]) {
      changes.push({
        kind,
        entityId: `${modelId}/${kind === "ADDED" ? is : was}`,
        before: before && kind !== "ADDED" ? entityKeyOf(before.key, i) : undefined,
        after: after && kind !== "REMOVED" ? entityKeyOf(after.key, j) : undefined,
      });
    }
    if (kind !== "ADDED") i++;
    if (kind !== "REMOVED") j++;
  }
  return changes;
}

async function meaningOf(reader: Reader, entity: Entity): Promise<Meaning> {
  const revision = reader.revisionOf(entity.key);
  const [ids, library, sets] = await Promise.all([
    reader.blob(revision, "id"),
    reader.blob(revision, "library"),
    reader.statedSetsOf(entity),
  ]);
  return {
    sets,
    fields: fieldsOf(
      entity,
      (ordinal) => `${revision.modelId}/${ids[ordinal]}`,
      (definition) => materialMeaning(library, definition),
    ),
  };
}

export async function fieldChangesOf(reader: Reader, { before, after }: Change): Promise<FieldChange[]> {
  if (before === undefined || after === undefined) return [];
  const meaningAt = async (key: EntityKey) => meaningOf(reader, await reader.statedEntity(key));
  return changedFields(...(await Promise.all([meaningAt(before), meaningAt(after)])));
}
