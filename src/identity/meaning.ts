import { canonicalText, combineDigests, compareText, digestOfText, groupBy, type Json } from "../base/index.js";
import type { EntityFacts, Links, MaterialLibrary, Property, PropertyFact, PropertySet } from "../model/index.js";
import { pathOfProperty, siValueOf } from "../model/index.js";
import { dimensionOf } from "../standard/index.js";

/**
 * What a diff compares, apart from properties: no instance numbers, order, owner history or units.
 * References are lasting ids; a link shows on the one that holds it, such as the part and not the whole.
 */
export function fieldsOf<Target>(
  entity: EntityFacts & Links<Target>,
  idOf: (target: Target) => string,
  materialOf: (definition: number) => Json,
): [path: string, value: Json][] {
  const fields: [string, Json][] = [];
  const add = (path: string, value: Json | undefined) => {
    if (value !== undefined) fields.push([path, value]);
  };
  for (const field of [
    "globalId",
    "ifcClass",
    "name",
    "description",
    "tag",
    "longName",
    "predefinedType",
    "flowDirection",
    "systemType",
  ] as const) {
    add(field, entity[field]);
  }
  for (const link of ["type", "declaredBy", "parent", "container", "host"] as const) {
    const target = entity[link];
    if (target === undefined) continue;
    // Which of a door's two rooms comes first is only the order of the records.
    const ids = link === "container" && entity.alsoIn ? [target, ...entity.alsoIn].map(idOf).sort() : idOf(target);
    add(link === "parent" && entity.kind === "Port" ? "owner" : link, ids);
  }
  for (const [path, link] of LIST_PATHS) add(path, entity[link]?.map(idOf).sort());
  for (const [kind, others] of Object.entries(entity.related ?? {})) add(kind, others.map(idOf).sort());
  add("material", entity.material && materialOf(entity.material.definition));
  add(
    "classifications",
    entity.classifications?.map(({ system, code, name }) => [system, code, name].filter(Boolean).join(" ")).sort(),
  );
  add(
    "documents",
    entity.documents
      ?.map(({ identification, name, location }) => [identification, name, location].filter(Boolean).join(" "))
      .sort(),
  );
  for (const name in entity.attributes) {
    const value = entity.siAttributes?.[name] ?? entity.attributes[name];
    if (!SHOWN_AS_FIELDS.has(name) && value !== "NOTDEFINED") add(`attributes.${name}`, value);
  }
  return fields;
}

const LIST_PATHS = [
  ["connections", "connectedTo"],
  ["groups", "groups"],
  ["subjects", "subjects"],
  ["serves", "serves"],
] as const;
const SHOWN_AS_FIELDS = new Set(["PredefinedType", "FlowDirection", "SystemType"]);

export function materialMeaning(library: MaterialLibrary, definition: number): Json {
  return (library.definitions[definition]?.parts ?? []).map(({ name, material, thickness, fraction }) => {
    const found = library.materials[material ?? -1];
    const properties = found?.sets.length
      ? Object.fromEntries([...propertiesOf(found.sets)].map(([path, facts]) => [path, facts.map(siValueOf)]))
      : undefined;
    return JSON.parse(JSON.stringify({ name, material: found?.name, thickness, fraction, properties })) as Json;
  });
}

/** Equal for two properties whose values mean the same, whatever their units. */
export function factMeaning(fact: PropertyFact): string {
  if (fact.members) return `{${fact.members.map((member) => `${member.name}=${factMeaning(member)}`).sort()}}`;
  const value = siValueOf(fact);
  // One exporter writes as a label what another writes as an enumerated value.
  const plain = Array.isArray(value) && value.length === 1 ? (value[0] as Json) : value;
  return `${canonicalText(plain)}${plain === null ? "" : dimensionOf(fact.unit)}${fact.series?.digest ?? ""}`;
}

function propertiesOf(sets: readonly PropertySet[]): Map<string, PropertyFact[]> {
  const byPath = groupBy(
    sets.flatMap((set) => set.properties),
    pathOfProperty,
  );
  return new Map([...byPath].map(([path, properties]) => [path, properties.map(({ fact }) => fact)]));
}

export const digestOfProperty = (property: Property): number =>
  digestOfText(`${pathOfProperty(property)}=${factMeaning(property.fact)}`);

/** With the digests of its properties added, equal for two entities exactly when `changedFields` finds nothing. */
export const digestOfFields = (fields: [string, Json][]): number =>
  fields.reduce(
    (digest, [path, value]) =>
      combineDigests(digest, digestOfText(path + (typeof value === "string" ? value : canonicalText(value)))),
    0,
  );

export interface FieldChange {
  path: string;
  before: Json;
  after: Json;
}

export interface Meaning {
  fields: [string, Json][];
  sets: readonly PropertySet[];
}

function shown(fact: PropertyFact, inSi: boolean): Json {
  if (fact.members) return Object.fromEntries(fact.members.map((member) => [member.name, shown(member, inSi)]));
  if (fact.series) return { series: fact.value, readings: fact.series.count };
  return inSi ? siValueOf(fact) : fact.value;
}

/** Values are as written; in SI where the unit changed as well, so that the two can be compared. */
export function changedFields(before: Meaning, after: Meaning): FieldChange[] {
  const changes: FieldChange[] = [];
  const [oldFields, newFields] = [new Map(before.fields), new Map(after.fields)];
  for (const path of new Set([...oldFields.keys(), ...newFields.keys()])) {
    const change = { path, before: oldFields.get(path) ?? null, after: newFields.get(path) ?? null };
    if (canonicalText(change.before) !== canonicalText(change.after)) changes.push(change);
  }
  const [oldFacts, newFacts] = [propertiesOf(before.sets), propertiesOf(after.sets)];
  for (const path of [...new Set([...oldFacts.keys(), ...newFacts.keys()])].sort(compareText)) {
    const [was = [], is = []] = [oldFacts.get(path), newFacts.get(path)];
    if (String(was.map(factMeaning).sort()) === String(is.map(factMeaning).sort())) continue;
    const inSi = new Set([...was, ...is].map((fact) => fact.unit?.symbol).filter(Boolean)).size > 1;
    const show = (facts: PropertyFact[]) =>
      facts.length > 1 ? facts.map((fact) => shown(fact, inSi)) : facts[0] ? shown(facts[0], inSi) : null;
    // Where only the unit was added or taken away, the bare values would look the same.
    const alike = canonicalText(show(was)) === canonicalText(show(is));
    const told = (facts: PropertyFact[]) =>
      alike && facts[0]?.unit ? `${canonicalText(show(facts))} ${facts[0].unit.symbol}` : show(facts);
    changes.push({ path, before: told(was), after: told(is) });
  }
  return changes;
}
