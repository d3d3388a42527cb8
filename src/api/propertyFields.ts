import type { Reader } from "../building/index.js";
import type { Classification, Material, MaterialDefinition, Origin, Property, PropertySet } from "../model/index.js";
import {
  byPropertyName,
  convertedRange,
  displayText,
  findPropertyOrMember,
  numberOfFact,
  rangeOfFact,
  siValueOf,
} from "../model/index.js";
import { seriesBehind } from "../series/index.js";
import { converter, parseUnit, setTemplatesOf } from "../standard/index.js";
import type { Entity } from "../store/index.js";
import type { Fields } from "./context.js";
import { editOfProperty } from "./editFields.js";

/** Sets and materials are shared, so each comes with the entity that it was reached from. */
interface Held<Item> {
  holder: Entity;
  item: Item;
}

export interface SetArgs {
  names?: string[] | null;
  inherited?: boolean;
}

export interface PropertyArgs {
  name: string;
  set?: string | null;
}

function held<Item>(reader: Reader, holder: Entity, items: Item[]): Held<Item>[] {
  reader.budget.chargeObjects(items.length);
  return items.map((item) => ({ holder, item }));
}

export function setsNamed(
  reader: Reader,
  holder: Entity,
  sets: PropertySet[],
  { names, inherited = true }: SetArgs,
): Held<PropertySet>[] {
  const named = names ? sets.filter(({ name }) => names.includes(name)) : sets;
  const own = (set: PropertySet) => {
    const properties = set.properties.filter(({ origin }) => origin === "OWN");
    return properties.length ? [{ ...set, properties }] : [];
  };
  return held(reader, holder, inherited ? named : named.flatMap(own));
}

export function propertyNamed(holder: Entity, sets: PropertySet[], { name, set }: PropertyArgs): Held<Property> | null {
  const item = findPropertyOrMember(sets, name, set);
  return item && { holder, item };
}

export async function materialOf(reader: Reader, holder: Entity, stated: { definition: number; origin: Origin }) {
  const { definitions, materials } = await reader.fileData(reader.revisionOf(holder.key), "library");
  const { kind, name, parts } = definitions[stated.definition] as MaterialDefinition;
  reader.budget.chargeObjects(parts.length);
  return {
    kind,
    name,
    origin: stated.origin,
    parts: parts.map((part) => ({
      ...part,
      material: part.material === undefined ? null : { holder, item: materials[part.material] },
    })),
  };
}

export function lengthIn(metres: number | undefined, unit: string): number | null {
  const convert = converter(parseUnit("m"), parseUnit(unit));
  return metres === undefined ? null : convert(metres);
}

const propertySet: Fields<Held<PropertySet>> = {
  name: ({ item }) => item.name,
  qualifier: ({ item }) => item.properties[0]?.qualifier,
  quantities: ({ item }) => item.quantities,
  methodOfMeasurement: ({ item }) => item.methodOfMeasurement,
  properties: ({ holder, item }, { names }: SetArgs, { reader }) =>
    held(reader, holder, names ? item.properties.filter(({ fact }) => names.includes(fact.name)) : item.properties),
  template: ({ holder, item }, _, { reader }) => setTemplatesOf(reader.revisionOf(holder.key).version).get(item.name),
};

const property: Fields<Held<Property>> = {
  set: ({ item }) => item.set,
  name: ({ item }) => item.fact.name,
  description: ({ item }) => item.fact.description,
  kind: ({ item }) => item.fact.kind,
  dataType: ({ item }) => item.fact.dataType,
  origin: ({ item }) => item.origin,
  edit: ({ holder, item }, _, { reader }) => editOfProperty(reader, holder, item),
  value: ({ item }) => item.fact.value,
  text: ({ item }) => displayText(item.fact),
  number({ item: { fact } }, { unit }: { unit?: string | null }) {
    const [number, target] = [numberOfFact(fact), unit == null ? null : parseUnit(unit)];
    return number === null || !target ? number : converter(fact.unit, target)(number);
  },
  si: ({ item: { fact } }) => (fact.unit?.factor === null ? null : numberOfFact(fact, siValueOf(fact))),
  range({ item: { fact } }, { unit }: { unit?: string | null }) {
    const range = rangeOfFact(fact);
    return range && unit != null ? convertedRange(range, converter(fact.unit, parseUnit(unit))) : range;
  },
  unit: ({ item }) => item.fact.unit,
  material: ({ holder, item: { fact, origin } }, _, { reader }) =>
    fact.material === undefined ? null : materialOf(reader, holder, { definition: fact.material, origin }),
  series: ({ holder, item }, _, { reader }) => item.fact.series && seriesBehind(reader, holder, item.fact),
  properties: ({ holder, item }, _, { reader }) =>
    held(reader, holder, (item.fact.members ?? []).map((fact) => ({ ...item, fact })).sort(byPropertyName)),
};

const material: Fields<Held<Material>> = {
  name: ({ item }) => item.name,
  category: ({ item }) => item.category,
  propertySets: ({ holder, item }, args: SetArgs, { reader }) => setsNamed(reader, holder, item.sets, args),
  property: ({ holder, item }, args: PropertyArgs) => propertyNamed(holder, item.sets, args),
};

const materialPart: Fields<{ thickness?: number }> = {
  thickness: ({ thickness }, { unit }: { unit: string }) => lengthIn(thickness, unit),
};

const classification: Fields<Classification> = { broader: ({ broader }) => broader ?? [] };

export const propertyFields = {
  PropertySet: propertySet,
  Property: property,
  Material: material,
  Classification: classification,
  MaterialPart: materialPart,
};
