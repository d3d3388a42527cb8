import type { AssetRecord, Edit, PropertySet } from "../../model/index.js";
import { fieldsFollowing, fieldsFromCopies, isNormallyOff, sourceFieldNamed } from "../../model/index.js";
import type { Entity } from "../../store/index.js";
import { type EditedCopy, editedFacts } from "./editedFacts.js";
import { editedSets } from "./editedSets.js";

export interface ShownEntity {
  entity: Entity;
  sets: readonly PropertySet[];
  /** As the column of that name holds it. */
  room?: string | false;
}

const touchesAsset = ({ target }: Edit) =>
  target.is === "asset" ||
  target.is === "class" ||
  (target.is === "property" && sourceFieldNamed(target.name) !== undefined);

/** Whether no other field of the record follows from the edit. */
function standsAlone({ target, value }: Edit, asset: AssetRecord): boolean {
  if (target.is !== "asset" || value === null || target.field === "maintainable") return false;
  // A serial number can only make an element maintainable.
  return target.field === "serialNumber" ? asset.maintainable : fieldsFollowing(target.field).length === 1;
}

function withValues(record: AssetRecord, edits: Edit[]): AssetRecord {
  const values = edits.map(({ target, value }) => [target.is === "asset" && target.field, value ?? undefined]);
  return { ...record, ...Object.fromEntries(values) };
}

function shownAlone(copy: EditedCopy): ShownEntity {
  const { own, type, assets } = copy;
  const [entity, sets] = [editedFacts(copy), editedSets(copy)];
  const move = own.findLast(({ target }) => target.is === "space");
  const room = move && ((move.value as string | null) ?? false);
  const switched = own.findLast(({ target }) => target.is === "off");
  entity.off = (switched ? switched.value === true : isNormallyOff(entity, sets)) || undefined;
  const { asset } = entity;
  if (!asset) return { entity, sets, room };
  const touching = own.filter(touchesAsset);
  // An end that was emptied is not worked out again from the period.
  const emptied = touching.filter(({ path, value }) => path === "asset.warrantyEndsOn" && value === null);
  const isPlain = !type?.edits.some(touchesAsset) && touching.every((edit) => standsAlone(edit, asset));
  entity.asset = isPlain ? withValues(asset, touching) : withValues(assets.recordOf(entity, sets), emptied);
  return { entity, sets, room };
}

/**
 * What the building shows of an entity: a person's word, then its own file's, and then for its asset record the files of
 * its copies. Given all copies of one thing, lowest id first, it gives one for each.
 */
export function shownEntities(copies: readonly EditedCopy[]): ShownEntity[] {
  const all = copies.map(shownAlone);
  const records = all.flatMap(({ entity }) => entity.asset ?? []);
  const off = all.some(({ entity }) => entity.off) || undefined;
  for (const { entity } of all) {
    entity.off = off;
    if (entity.asset) entity.asset = { ...entity.asset, ...fieldsFromCopies(entity.asset, records) };
  }
  return all;
}
