import { type AssetReader, EDITABLE_TEXTS, type Edit, type PropertySet } from "../../model/index.js";
import { classInAnyVersion, lineageOf, occurrenceClassName, type SchemaVersion } from "../../standard/index.js";
import type { Entity } from "../../store/index.js";

/** One copy of an entity as its file states it, and the edits that reach it, each list oldest first. */
export interface EditedCopy {
  entity: Entity;
  sets: readonly PropertySet[];
  version: SchemaVersion;
  assets: AssetReader;
  /** Its own and its other copies'. */
  own: readonly Edit[];
  /** Only where its type has edits. */
  type?: { entity: Entity; sets: readonly PropertySet[]; edits: readonly Edit[] };
}

function withPredefinedType(entity: Entity, value: string | undefined): Entity {
  const { PredefinedType: _, ...others } = entity.attributes ?? {};
  const replaced = value ? { ...others, PredefinedType: value } : others;
  const written = entity.attributes?.PredefinedType === undefined ? entity.attributes : replaced;
  return { ...entity, predefinedType: value, attributes: written };
}

/** An occurrence takes its type's new class, unless its file gives it one that has nothing to do with the type's. */
function followsClassOf(entity: Entity, type: Entity, version: SchemaVersion): boolean {
  const typed = lineageOf(occurrenceClassName(type.ifcClass), version);
  if (typed.has(entity.ifcClass) || entity.ifcClass === "IfcBuildingElementProxy") return true;
  return lineageOf(entity.ifcClass, version).has(occurrenceClassName(type.ifcClass));
}

/** With its names, its class and its predefined type as they were edited. */
export function editedFacts({ entity: stated, own, type, version }: EditedCopy): Entity {
  let entity: Entity = { ...stated };
  for (const { target, value } of type?.edits ?? []) {
    // The type's predefined type wins in IFC, but one that says nothing leaves the occurrence its own.
    const isOwn = value === null && stated.predefinedType !== type?.entity.predefinedType;
    if (target.is === "predefined_type" && !isOwn) entity = withPredefinedType(entity, value?.toString());
    if (target.is === "class" && type && followsClassOf(stated, type.entity, version))
      entity.ifcClass = classInAnyVersion(occurrenceClassName(String(value)))?.name ?? entity.ifcClass;
  }
  for (const { target, value } of own) {
    const text = value?.toString();
    if (target.is === "text") entity[EDITABLE_TEXTS[target.attribute]] = text;
    if (target.is === "class" && text) entity.ifcClass = text;
    if (target.is === "predefined_type") entity = withPredefinedType(entity, text);
  }
  return entity;
}
