// Columns by key, and across revisions.

import type { EntityKey, RevisionKey } from "../base/index.js";
import { entityKeyOf, keyBeside, once, ordinalOf, revisionKeyOf } from "../base/index.js";
import { byModel, parseEntityId, projectOf } from "../identity/index.js";
import { type EntityKind, type ShapeRole, shapeRoleOf } from "../model/index.js";
import type { Entity, Revision } from "../store/index.js";
import { acrossRevisions, type ByKey, joinLookups, revisionsAmong, runHolding } from "./byKey.js";
import type { IdOrder } from "./IdOrder.js";
import type { Reader } from "./Reader.js";
import type { ClassEntry, ColumnName, EntityCells } from "./record/index.js";

export type TextField = "name" | "tag" | "predefinedType" | "manufacturer" | "installedOn" | "warrantyEndsOn";

/** By ordinal. */
export const textsIn = (reader: Reader, revision: Revision, field: TextField) =>
  reader.columns.get(revision, `field ${field}`) as Promise<(string | null)[]>;

/** By ordinal. */
export async function globalIdsIn(reader: Reader, revision: Revision): Promise<(ordinal: number) => string> {
  const [ids, others] = [await reader.columns.get(revision, "id"), await reader.columns.get(revision, "globalId")];
  return (ordinal) => others[ordinal] ?? (ids[ordinal] as string);
}

/** The result holds nothing of the request, so it may be cached. */
export async function cellsIn<Name extends ColumnName>(
  reader: Reader,
  revisions: readonly Revision[],
  name: Name,
): Promise<ByKey<EntityCells[Name]>> {
  return byKeyOf(revisions, await Promise.all(revisions.map((revision) => reader.columns.get(revision, name))));
}

function byKeyOf<Cell>(revisions: readonly Revision[], columns: ArrayLike<Cell>[]): ByKey<Cell> {
  const lookups = columns.map((column) => (ordinal: number) => column[ordinal] as Cell);
  return joinLookups(revisions, lookups);
}

/** Only for entities that are there. */
export const classEntriesIn = (reader: Reader, revisions: readonly Revision[]) =>
  cellsIn(reader, revisions, "class") as Promise<ByKey<ClassEntry>>;

/** A revision's distinct classes, and by ordinal the position of each entity's among them. */
export async function classIndexOf(reader: Reader, revision: Revision) {
  return reader.cache.get(
    `class index ${await reader.columns.stampOf(revision, ["class"])}`,
    async () => {
      const classes = await reader.columns.get(revision, "class");
      const entries: (ClassEntry | null)[] = [];
      const pickOf = once((entry: ClassEntry | null) => entries.push(entry) - 1);
      const picks = new Int32Array(classes.length);
      for (let ordinal = 0; ordinal < picks.length; ordinal++) picks[ordinal] = pickOf(classes[ordinal] ?? null);
      return [{ entries, picks }, picks.byteLength];
    },
    "columns",
  );
}

export async function kindsIn(reader: Reader, revisions: readonly Revision[]): Promise<ByKey<EntityKind | undefined>> {
  const classOf = await cellsIn(reader, revisions, "class");
  return (key) => classOf(key)?.kind;
}

export const shapeRolesIn = (reader: Reader, revisions: readonly Revision[]): Promise<ByKey<ShapeRole>> =>
  acrossRevisions(revisions, async (revision) => {
    const column = await reader.columns.get(revision, "class");
    const roleOf = once((entry?: ClassEntry | null) =>
      entry ? shapeRoleOf(entry.ifcClass, revision.version) : "other",
    );
    return (ordinal) => roleOf(column[ordinal]);
  });

/** Spares the column of all names. */
export async function locationNamesIn(reader: Reader, revisions: readonly Revision[]): Promise<ByKey<string | null>> {
  return acrossRevisions(revisions, async (revision) => {
    const stated = new Map((await reader.fileData(revision, "locations")).map(({ ordinal, name }) => [ordinal, name]));
    const overrideAt = await reader.columns.lookupIn((await reader.columns.statesOf(revision, "field name"))[1]);
    return (ordinal) => {
      const override = overrideAt(ordinal) as string | null | undefined;
      return override === undefined ? (stated.get(ordinal) ?? null) : override;
    };
  });
}

/** Of the entities that a revision holds, in order of id. */
export async function keysOfRevision(reader: Reader, revision: Revision): Promise<readonly EntityKey[]> {
  return reader.cache.get(
    `keys ${revision.key} ${revision.fileKey}`,
    async () => {
      const [{ ordinals }, classes] = await Promise.all([
        reader.idOrderOf(revision),
        reader.columns.stated(revision, "class"),
      ]);
      const keys: EntityKey[] = [];
      for (const ordinal of ordinals) if (classes[ordinal]) keys.push(entityKeyOf(revision.key, ordinal));
      return [keys, keys.length * 8];
    },
    "columns",
  );
}

/** Numbers that order entities as their ids are ordered. The result holds nothing of the request. */
export async function ranksIn(reader: Reader, revisions: readonly Revision[]): Promise<Ranks> {
  const sorted = revisions.toSorted(byModel);
  const orders = await Promise.all(sorted.map((revision) => reader.idOrderOf(revision)));
  return new Ranks(sorted, orders);
}

export class Ranks {
  readonly count: number = 0;
  private readonly firsts: number[] = [];
  private readonly positions: Map<RevisionKey, number>;

  constructor(
    private readonly revisions: readonly Revision[],
    private readonly orders: IdOrder[],
  ) {
    this.positions = new Map(revisions.map(({ key }, position) => [key, position]));
    for (const { size } of revisions) {
      this.firsts.push(this.count);
      this.count += size;
    }
  }

  /** -1 for an entity of another revision. */
  of(key: EntityKey): number {
    const position = this.positions.get(revisionKeyOf(key));
    return position === undefined
      ? -1
      : (this.firsts[position] as number) + (this.orders[position]?.ranks[ordinalOf(key)] as number);
  }

  keyAt(rank: number): EntityKey {
    const position = runHolding(this.firsts, rank);
    const ordinal = this.orders[position]?.ordinals[rank - (this.firsts[position] as number)] as number;
    return entityKeyOf((this.revisions[position] as Revision).key, ordinal);
  }

  sorted(keys: Iterable<EntityKey>): EntityKey[] {
    return Array.from(Int32Array.from(keys, (key) => this.of(key)).sort(), (rank) => this.keyAt(rank));
  }
}

export async function inIdOrder(reader: Reader, keys: Iterable<EntityKey>): Promise<EntityKey[]> {
  const all = [...keys];
  return (await ranksIn(reader, revisionsAmong(reader, all))).sorted(all);
}

/** The other way round from `keysByIdIn`. */
export const lastingIdsIn = (reader: Reader, revisions: readonly Revision[]): Promise<ByKey<string>> =>
  acrossRevisions(revisions, async (revision) => {
    const ids = await reader.columns.get(revision, "id");
    return (ordinal) => `${revision.modelId}/${ids[ordinal]}`;
  });

/** From a lasting id to the key of the entity that has it in one of some revisions. */
export async function keysByIdIn(
  reader: Reader,
  revisions: readonly Revision[],
): Promise<(id: string) => EntityKey | undefined> {
  const lookups = await Promise.all(revisions.map((revision) => reader.ordinalsIn(revision)));
  const positions = new Map(revisions.map(({ modelId }, position) => [modelId, position]));
  return (id) => {
    const { modelId = "", localId = "" } = parseEntityId(id) ?? {};
    const position = positions.get(modelId) ?? -1;
    const ordinal = lookups[position]?.(localId);
    return ordinal === undefined ? undefined : entityKeyOf((revisions[position] as Revision).key, ordinal);
  };
}

/** The key that an id has for life, whether or not the entity or its model is there now. */
export async function lastingKeyOf(reader: Reader, id: string): Promise<EntityKey | undefined> {
  const { modelId = "", localId = "" } = parseEntityId(id) ?? {};
  const model = reader.projectOrEmpty(projectOf(id)).facts.models.find(({ revision }) => revision.modelId === modelId);
  const ordinal = model && (await reader.idOrderOf(model.revision)).ordinalOf(localId);
  return model && ordinal !== undefined ? entityKeyOf(model.revision.modelKey, ordinal) : undefined;
}

export const keysIn = (entity: Entity, ordinals: readonly number[] = []): EntityKey[] =>
  ordinals.map((ordinal) => keyBeside(entity.key, ordinal));
