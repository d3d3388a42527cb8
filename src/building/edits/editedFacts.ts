import { EDITABLE_TEXTS } from "../../model/index.js";
import { classInAnyVersion, lineageOf, occurrenceClassName, type SchemaVersion } from "../../standard/index.js";
import type { Entity } from "../../store/index.js";
import type { Edit } from "./EditLog.js";

/** The edits that reach an entity, each list oldest first. */
export interface Bearing {
  /** As its file states it. */
  entity: Entity;
  /** Its own and its copies'. */
  own: readonly Edit[];
  /** Only where its type has edits. */
  type?: { entity: Entity; edits: readonly Edit[] };
}

export const isTouched = ({ own, type }: Bearing): boolean => own.length > 0 || type !== undefined;

function withPredefinedType(entity: Entity, value: string | undefined): Entity {
  const { PredefinedType: _, ...others } = entity.attributes ?? {};
  const written =
    entity.attributes?.PredefinedType === undefined
      ? entity.attributes
      : value
        ? { ...others, PredefinedType: value }
        : others;
  return { ...entity, predefinedType: value, attributes: written };
}

/** An occurrence takes its type's new class, unless its file gives it one that has nothing to do with the type's. */
function followsClassOf(entity: Entity, type: Entity, version: SchemaVersion): boolean {
  const typed = lineageOf(occurrenceClassName(type.ifcClass), version);
  return (
    typed.has(entity.ifcClass) ||
    lineageOf(entity.ifcClass, version).has(occurrenceClassName(type.ifcClass)) ||
    entity.ifcClass === "IfcBuildingElementProxy"
  );
}

/** With its names, its class and its predefined type as they were edited. */
export function editedFacts({ entity: stated, own, type }: Bearing, version: SchemaVersion): Entity {
  let entity: Entity = { ...stated, isEdited: true };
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
