import { type EntityKey, unique } from "../../base/index.js";
import {
  type FileEntity,
  LIST_LINKS,
  type MaterialLibrary,
  materialsIn,
  SINGLE_LINKS,
  storable,
} from "../../model/index.js";
import type { ClassEntry, Entity } from "../records.js";

export const ordinalsOf = (entities: FileEntity[] | undefined): number[] | undefined =>
  entities?.map(({ ordinal }) => ordinal).sort((a, b) => a - b);

/** The distinct classes, and each entity's index among them. */
export function classColumnOf(entities: FileEntity[]): { entries: ClassEntry[]; column: number[] } {
  const entries: ClassEntry[] = [];
  const indexes = new Map<string, number>();
  const column = entities.map(({ kind, ifcClass, writtenClass, template }) => {
    const signature = ifcClass === writtenClass && !template ? ifcClass : `${ifcClass} ${writtenClass} ${template}`;
    const index = indexes.get(signature) ?? entries.push({ kind, ifcClass, writtenClass, template, count: 0 }) - 1;
    indexes.set(signature, index);
    (entries[index] as ClassEntry).count++;
    return index;
  });
  return { entries, column };
}

export function recordOf(entity: FileEntity, key: EntityKey, localId: string, sets: number[]): Entity {
  const record: Entity = {
    key,
    localId,
    kind: entity.kind,
    globalId: entity.globalId,
    ifcClass: entity.ifcClass,
    writtenClass: entity.writtenClass,
    template: entity.template,
    name: entity.name,
    description: entity.description,
    tag: entity.tag,
    longName: entity.longName,
    predefinedType: entity.predefinedType,
    attributes: entity.attributes,
    siAttributes: entity.siAttributes,
    locationKind: entity.locationKind,
    flowDirection: entity.flowDirection,
    systemType: entity.systemType,
    material: entity.material,
    classifications: entity.classifications,
    documents: entity.documents,
    asset: entity.asset,
    sets: sets.length ? sets : undefined,
  };
  for (const link of SINGLE_LINKS) if (entity[link]) record[link] = entity[link].ordinal;
  for (const link of LIST_LINKS) if (entity[link]) record[link] = ordinalsOf(entity[link]);
  if (entity.related)
    record.related = Object.fromEntries(
      Object.entries(entity.related).map(([kind, others]) => [kind, ordinalsOf(others)]),
    );
  if (entity.parts?.some(({ kind }) => kind !== "Element")) record.otherParts = true;
  return record;
}

function textsOrNone(texts: (string | undefined)[]): string[] | undefined {
  const found = unique(texts.filter((text) => text !== undefined));
  return found.length ? found : undefined;
}

/** The properties that only some nodes have: what filters compare, and the IFC attributes under their own names. */
export function optionalFieldsOf(entity: FileEntity, library: MaterialLibrary): Record<string, unknown> {
  const fields: Record<string, unknown> = {};
  const add = (name: string, value: unknown) => {
    if (value !== undefined && value !== null) fields[name] = value;
  };
  for (const name of ["description", "tag", "longName", "predefinedType"] as const) add(name, entity[name]);
  for (const name in entity.attributes) add(name, storable(entity.attributes[name] ?? null));
  if (entity.asset) for (const [name, value] of Object.entries(entity.asset)) add(name, value);
  if (entity.material) {
    const materials = materialsIn(library, entity.material.definition);
    add("materials", textsOrNone(materials.map(({ name }) => name)));
    add("materialCategories", textsOrNone(materials.map(({ category }) => category)));
  }
  if (entity.classifications)
    add(
      "classifications",
      textsOrNone(
        entity.classifications
          .flatMap((own) => [own, ...(own.broader ?? [])])
          .flatMap(({ code, name }) => [code, name]),
      ),
    );
  return fields;
}
