import { compareText } from "../../base/index.js";
import { factMeaning } from "../../identity/index.js";
import type { Correction, Edit, Property, PropertyFact, PropertySet, Scalar } from "../../model/index.js";
import { byPropertyName, findProperty, propertiesSaying, sourcesOf } from "../../model/index.js";
import type { SchemaVersion } from "../../standard/index.js";
import type { EditedCopy } from "./editedFacts.js";

type Sets = readonly PropertySet[];

/** In the place of all that have its name in its set. */
function withProperty(sets: Sets, property: Property, quantities = false): Sets {
  const set = sets.find(({ name }) => name === property.set) ?? { name: property.set, quantities, properties: [] };
  const others = set.properties.filter(({ fact }) => fact.name !== property.fact.name);
  const changed = { ...set, properties: [...others, property].sort(byPropertyName) };
  return [...sets.filter((other) => other !== set), changed].sort((a, b) => compareText(a.name, b.name));
}

export const factOfCorrection = (name: string, { fact, value }: Pick<Correction, "fact" | "value">): PropertyFact => ({
  kind: "SINGLE",
  ...fact,
  name,
  value,
});

/** The properties that an edit gives an entity with these sets. */
function propertiesOfEdit(sets: Sets, edit: Edit, version: SchemaVersion): Property[] {
  const { target, number } = edit;
  const own = target.is === "property" ? [{ set: target.set, fact: factOfCorrection(target.name, edit) }] : [];
  const stated =
    target.is === "asset" ? propertiesSaying(sets, target.field, edit.value as Scalar | null, version) : own;
  return stated.map(({ set, fact }) => ({ set, origin: "OWN", edit: number, fact }));
}

const withAll = (sets: Sets, properties: Property[], { quantities }: Edit): Sets =>
  properties.reduce((changed, property) => withProperty(changed, property, quantities), sets);

/** An occurrence keeps a value of its own, unless that only repeats its type's, as many exporters write it. */
function withTypeEdits({ entity, sets, type, version }: EditedCopy): Sets {
  if (!type) return sets;
  const typeSets = type.sets;
  let [shown, ofType] = [sets, typeSets];
  for (const edit of type.edits) {
    const properties = propertiesOfEdit(ofType, edit, version);
    ofType = withAll(ofType, properties, edit);
    const field = edit.target.is === "asset" ? edit.target.field : undefined;
    const ownValue = field && entity.asset?.[field];
    const isRepeat =
      field && (ownValue === undefined || ownValue === (type.entity.asset?.[field] ?? edit.ofType?.echo));

    for (const property of properties) {
      const [own, inherited] = [sets, typeSets].map((of) => findProperty(of, property.fact.name, property.set));
      const repeats = own && inherited && factMeaning(own.fact) === factMeaning(inherited.fact);
      if (!own || own.origin === "TYPE" || repeats)
        shown = withProperty(shown, { ...property, origin: own?.origin ?? "TYPE" }, edit.quantities);
    }
    if (!field || field === "maintainable") continue;
    // The occurrence may say the field in another property than its type does.
    const speaksForType = sourcesOf(shown, field)[0]?.edit === edit.number;
    if (isRepeat && !speaksForType) shown = withAll(shown, propertiesOfEdit(shown, edit, version), edit);
    if (!isRepeat && speaksForType) {
      const [{ set, fact } = properties[0] as Property] = propertiesSaying(shown, field, ownValue ?? null, version);
      shown = withProperty(shown, { set, origin: "OWN", fact });
    }
  }
  return shown;
}

/** A set that no edit reaches stays the same object. */
export const editedSets = (copy: EditedCopy): Sets =>
  copy.own.reduce(
    (shown, edit) => withAll(shown, propertiesOfEdit(shown, edit, copy.version), edit),
    withTypeEdits(copy),
  );

/** The properties that are shown and that the file does not state so, by set. */
export function setsDiffering(shown: readonly PropertySet[], stated: readonly PropertySet[]): PropertySet[] {
  return shown.flatMap((set) => {
    const before = stated.find(({ name }) => name === set.name);
    const isStated = ({ fact }: Property) => before?.properties.some((other) => other.fact.name === fact.name);
    const properties =
      before === set ? [] : set.properties.filter((each) => each.edit !== undefined || !isStated(each));
    return properties.length ? [{ ...set, properties }] : [];
  });
}
