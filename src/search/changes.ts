import { type EntityKey, entityKeyOf, InputError, isPresent } from "../base/index.js";
import { ordinalsDiffering, type Reader, type States } from "../building/index.js";
import { changedFields, type FieldChange, fieldsOf, type Meaning, materialMeaning } from "../identity/index.js";
import type { Entity, Revision } from "../store/index.js";
import { classFilter } from "./filter/index.js";
import { type Matches, match } from "./match.js";
import { scopeOfRevisions } from "./scope.js";

export type ChangeKind = "ADDED" | "REMOVED" | "MODIFIED";

export interface Change {
  kind: ChangeKind;
  entityId: string;
  before?: EntityKey;
  after?: EntityKey;
  /** Set for a change of the building, whose keys are read in these. Without them it is a change between two files. */
  states?: States;
}

export interface ChangeArgs {
  from?: number | null;
  to?: number | null;
  kinds?: ChangeKind[] | null;
  classes?: string[] | null;
}

export function changeOf(entityId: string, before?: EntityKey, after?: EntityKey): Change {
  return { kind: before && after ? "MODIFIED" : after ? "ADDED" : "REMOVED", entityId, before, after };
}

/** `matches` are those of the classes asked for, before and after. */
export async function changesPassing(
  reader: Reader,
  all: Change[],
  kinds: ChangeKind[] | null | undefined,
  [was, is]: (Matches | null | undefined)[],
): Promise<Change[]> {
  await reader.budget.pace(all.length);
  const isOfClass = ({ before, after }: Change) => (before && was?.has(before)) || (after && is?.has(after));
  return all.filter((change) => (kinds?.includes(change.kind) ?? true) && (!(was || is) || isOfClass(change)));
}

/** Between two files of a model, in order of id. `name` tells the list from others, for cursors. */
export async function changesOf(reader: Reader, current: Revision, args: ChangeArgs) {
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
    reader.cache.get(`changes ${[before, after].map((each) => `${each?.key}/${each?.fileKey}`)}`, async () => {
      const changes = await compare(reader, current, before, after);
      return [changes, changes.length * 150];
    }),
    ...[before, after].map(
      (revision) => revision && filter && match(reader, scopeOfRevisions(reader, [revision]), filter),
    ),
  ]);
  const name = [before?.fileKey, after?.fileKey, args.kinds, args.classes];
  return { name, changes: await changesPassing(reader, all, args.kinds, matches) };
}

async function compare(reader: Reader, current: Revision, before?: Revision, after?: Revision): Promise<Change[]> {
  const [was, is] = [before, after].map((revision) => revision && reader.asStated(revision));
  const [ordinals, { ids, ranks }, oldDigests, newDigests] = await Promise.all([
    ordinalsDiffering([reader, was], [reader, is], "digest"),
    reader.idOrderOf(current),
    ...[was, is].map((revision) => revision && reader.columns.stated(revision, "digest")),
  ]);
  return ordinals
    .sort((a, b) => (ranks[a] as number) - (ranks[b] as number))
    .map((ordinal) => {
      const from = before && isPresent(oldDigests?.[ordinal]) ? entityKeyOf(before.key, ordinal) : undefined;
      const to = after && isPresent(newDigests?.[ordinal]) ? entityKeyOf(after.key, ordinal) : undefined;
      return changeOf(`${current.modelId}/${ids[ordinal]}`, from, to);
    });
}

export async function meaningOf(reader: Reader, entity: Entity): Promise<Meaning> {
  const revision = reader.revisionOf(entity.key);
  const [ids, library] = await Promise.all([reader.columns.get(revision, "id"), reader.fileData(revision, "library")]);
  const sets = await reader.setsOf(entity);
  const idOf = (ordinal: number) => `${revision.modelId}/${ids[ordinal]}`;
  return { sets, fields: fieldsOf(entity, idOf, (definition) => materialMeaning(library, definition)) };
}

export async function statedFieldChanges(reader: Reader, before: EntityKey, after: EntityKey): Promise<FieldChange[]> {
  const meaningAt = async (key: EntityKey) => meaningOf(reader, await reader.statedEntity(key));
  return changedFields(...(await Promise.all([meaningAt(before), meaningAt(after)])));
}
