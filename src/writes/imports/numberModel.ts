import { compareText, unique } from "../../base/index.js";
import { type IdOrder, sortedByIds } from "../../building/index.js";
import { type Renames, renamesOf } from "../../identity/index.js";
import type { FileEntity, FileModel, Material, MaterialLibrary, PropertyFact } from "../../model/index.js";

/** A model whose entities have their lasting ordinals, and stand in order of id. */
export interface NumberedModel extends FileModel {
  /** By ordinal: every local id that the model has given out, and its place among them in order. */
  ids: string[];
  ranks: Int32Array;
  renames: Renames;
}

/** The ids that are new get the next ordinals, in order of id. */
export function withNewIds(known: IdOrder | undefined, wanted: readonly string[]): string[] {
  const had = new Set(known?.ids);
  return (known?.ids ?? []).concat(unique(wanted.filter((id) => !had.has(id))).sort(compareText));
}

/** Given a lasting id for each entity. `otherIds` get ordinals too, though nothing has them. */
export function numberModel(
  model: FileModel,
  assigned: readonly string[],
  known?: IdOrder,
  otherIds: string[] = [],
): NumberedModel {
  const renames = renamesOf(model.entities, assigned);
  const ids = withNewIds(known, assigned.concat(otherIds));
  const ordinals = new Map(ids.map((id, ordinal) => [id, ordinal]));
  const { ranks } = sortedByIds(ids);
  for (const entity of model.entities) entity.ordinal = ordinals.get(assigned[entity.ordinal] as string) as number;
  const byId = (a: FileEntity, b: FileEntity) => (ranks[a.ordinal] as number) - (ranks[b.ordinal] as number);
  model.openPorts.sort((a, b) => byId(a.port, b.port));
  return { ...model, entities: model.entities.toSorted(byId), ids, ranks, renames };
}

/** Gives a model's materials the numbers that they had in an earlier library, and adds the new ones to that. */
export function carryLibrary(model: FileModel, earlier: MaterialLibrary): MaterialLibrary {
  const library: MaterialLibrary = { materials: [...earlier.materials], definitions: [...earlier.definitions] };
  // A material whose properties name another material has no text that tells it from others, and counts as new.
  const namesAnother = (material: Material) =>
    material.sets.some(({ properties }) =>
      properties.some(({ fact }) => factsIn(fact).some((each) => each.material !== undefined)),
    );
  function numbersIn<Item>(list: Item[], items: Item[], isNew: (item: Item) => boolean = () => false): number[] {
    const known = new Map(list.map((item, index) => [JSON.stringify(item), index]));
    return items.map((item) => (isNew(item) ? undefined : known.get(JSON.stringify(item))) ?? list.push(item) - 1);
  }
  const materials = numbersIn(library.materials, model.library.materials, namesAnother);
  const renumbered = model.library.definitions.map((definition) => ({
    ...definition,
    parts: definition.parts.map((part) => ({ ...part, material: materials[part.material ?? -1] })),
  }));
  const definitions = numbersIn(library.definitions, renumbered);
  if (definitions.every((number, index) => number === index)) return library;

  for (const entity of model.entities)
    if (entity.material)
      entity.material = { ...entity.material, definition: definitions[entity.material.definition] as number };
  const sets = new Set([...model.entities, ...model.library.materials].flatMap((holder) => holder.sets));
  const naming = new Set<PropertyFact>();
  for (const { properties } of sets)
    for (const { fact } of properties)
      for (const each of factsIn(fact)) if (each.material !== undefined) naming.add(each);
  for (const fact of naming) fact.material = definitions[fact.material as number];
  return library;
}

const factsIn = (fact: PropertyFact): PropertyFact[] => [fact, ...(fact.members?.flatMap(factsIn) ?? [])];
