import { allReady, type EntityKey, keyBeside, type RevisionKey, type Soon, whenReady } from "../../base/index.js";
import {
  AssetReader,
  type AssetRecord,
  borrowedFields,
  fieldsFollowing,
  type PropertySet,
  sourceFieldNamed,
} from "../../model/index.js";
import type { Entity, Project, Revision } from "../../store/index.js";
import { incoming, keysByIdIn } from "../columns.js";
import type { Reader } from "../Reader.js";
import type { Edit, EditLog } from "./EditLog.js";
import { type Bearing, editedFacts, isTouched } from "./editedFacts.js";
import { editedSets } from "./editedSets.js";
import type { Topic } from "./topics.js";

const touchesSets = ({ target }: Edit) => target.is === "asset" || target.is === "property";

const touchesAsset = ({ target }: Edit) =>
  target.is === "asset" ||
  target.is === "class" ||
  (target.is === "property" && sourceFieldNamed(target.name) !== undefined);

/** Most edits are of this kind, and need none of the entity's sets. */
function standsAlone({ target, value }: Edit, asset: AssetRecord): boolean {
  if (target.is !== "asset") return false;
  if (value === null || target.field === "maintainable") return false;
  // A serial number can only make an element maintainable.
  return target.field === "serialNumber" ? asset.maintainable : fieldsFollowing(target.field).length === 1;
}

/** A project's edits as one request sees them. They hang on lasting ids, and show in current revisions only. */
export class ProjectEdits {
  readonly version: number;
  private readonly assetReaders = new Map<RevisionKey, Soon<AssetReader>>();
  private readonly reachesTypes: boolean;

  constructor(
    private readonly reader: Reader,
    readonly project: Project,
    readonly log: EditLog,
    /** All that stand for one shared element or one place, the given one among them. */
    readonly copiesOf: (key: EntityKey) => readonly EntityKey[],
  ) {
    this.version = project.editVersion ?? 0;
    this.reachesTypes = this.lastChangeOf(["types"]) > 0;
  }

  lastChangeOf(topics: readonly Topic[]): number {
    return this.log.lastChangeOf(topics, this.version);
  }

  private madeOn(entity: Entity): readonly Edit[] {
    return this.log.inForceOn(this.reader.lastingIdOf(entity), this.version);
  }

  /** The entity and its copies as their files state them. */
  statedCopiesOf(entity: Entity): Soon<Entity[]> {
    return allReady(
      this.copiesOf(entity.key).map((key) =>
        key === entity.key && !entity.isEdited ? entity : this.reader.statedEntity(key),
      ),
    );
  }

  private madeOnAny(copies: Entity[]): readonly Edit[] {
    if (copies.length === 1) return this.madeOn(copies[0] as Entity);
    return copies.flatMap((copy) => this.madeOn(copy)).sort((a, b) => a.number - b.number);
  }

  /** Those in force on an entity or on a copy of it, oldest first. */
  on(entity: Entity): Soon<readonly Edit[]> {
    return whenReady(this.statedCopiesOf(entity), (copies) => this.madeOnAny(copies));
  }

  private bearingOn(entity: Entity, own: readonly Edit[]): Soon<Bearing> {
    if (!this.reachesTypes || entity.type === undefined) return { entity, own };
    return whenReady(this.reader.statedEntity(keyBeside(entity.key, entity.type)), (type) => {
      const edits = this.madeOn(type);
      return edits.length ? { entity, own, type: { entity: type, edits } } : { entity, own };
    });
  }

  /** One for each copy. */
  private bearingsOn(entity: Entity): Soon<Bearing[]> {
    return whenReady(this.statedCopiesOf(entity), (copies) => {
      const own = this.madeOnAny(copies);
      return allReady(copies.map((copy) => this.bearingOn(copy, own)));
    });
  }

  /** Given it as its file states it. */
  shown(stated: Entity): Soon<Entity> {
    return whenReady(this.bearingsOn(stated), (bearings) => {
      if (!bearings.some(isTouched)) return stated;
      return whenReady(allReady(bearings.map((bearing) => this.alone(bearing))), (copies) => {
        const entity = copies.find(({ key }) => key === stated.key) as Entity;
        if (!entity.asset || copies.length === 1) return entity;
        const others = copies.flatMap(({ asset }) => asset ?? []);
        return { ...entity, asset: { ...entity.asset, ...borrowedFields(entity.asset, others) } };
      });
    });
  }

  /** With nothing borrowed from its copies. */
  private alone(bearing: Bearing): Soon<Entity> {
    const revision = this.reader.revisionOf(bearing.entity.key);
    const entity = editedFacts(bearing, revision.version);
    const { asset } = entity;
    if (!asset) return entity;
    const own = bearing.own.filter(touchesAsset);
    const withOwn = (record: AssetRecord, edits: Edit[]): Entity => {
      const values = edits.map(({ target, value }) => [target.is === "asset" && target.field, value ?? undefined]);
      return { ...entity, asset: values.length ? { ...record, ...Object.fromEntries(values) } : record };
    };
    if (!bearing.type?.edits.some(touchesAsset) && own.every((edit) => standsAlone(edit, asset)))
      return withOwn(asset, own);

    // An end that was emptied is not worked out again from the period.
    const emptied = own.filter(({ path, value }) => path === "asset.warrantyEndsOn" && value === null);
    return whenReady(this.assetReaderOf(revision), (assets) =>
      whenReady(this.setsWith(bearing), (sets) => withOwn(assets.recordOf(entity, sets), emptied)),
    );
  }

  private assetReaderOf(revision: Revision): Soon<AssetReader> {
    const known = this.assetReaders.get(revision.key);
    if (known) return known;
    const making = this.reader.blob(revision, "handover").then(({ contacts }) => {
      const made = new AssetReader(revision.version, contacts);
      this.assetReaders.set(revision.key, made);
      return made;
    });
    this.assetReaders.set(revision.key, making);
    return making;
  }

  private setsWith(bearing: Bearing): Soon<PropertySet[]> {
    const { reader } = this;
    const { entity, own, type } = bearing;
    const stated = reader.statedSetsOf(entity);
    if (!own.some(touchesSets) && !type?.edits.some(touchesSets)) return stated;
    return whenReady(allReady([stated, type ? reader.statedSetsOf(type.entity) : []]), ([sets = [], typeSets = []]) =>
      editedSets(sets, bearing, typeSets, reader.revisionOf(entity.key).version),
    );
  }

  setsOf(entity: Entity): Soon<PropertySet[]> {
    return whenReady(this.bearingsOn(entity), (bearings) =>
      this.setsWith(bearings.find((bearing) => bearing.entity.key === entity.key) as Bearing),
    );
  }

  /** The entities that some edits may show on: their own, the occurrences of those that are types, and all copies. */
  async reachOf(edits: readonly Edit[]): Promise<EntityKey[]> {
    const keyOf = await keysByIdIn(this.reader, this.project.revisions);
    const keys = new Set<EntityKey>();
    for (const { entityId, ofType } of edits) {
      const key = keyOf(entityId);
      if (key === undefined || keys.has(key)) continue;
      const reached = ofType ? [key, ...(await incoming(this.reader, key, "type"))] : [key];
      for (const each of reached) for (const copy of this.copiesOf(each)) keys.add(copy);
    }
    return [...keys];
  }
}
