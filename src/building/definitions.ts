import { type DefinitionKey, definitionKeyOf, type EntityKey } from "../base/index.js";
import { memberOf, type NameMatch, nameTest, outerNamesOf, type Property, storedDimensionOf } from "../model/index.js";
import type { PropertyDefinition, Revision } from "../store/index.js";
import { topicsOfProperty } from "./edits/index.js";
import { editStampOf, propertyOverridesOf } from "./overrides.js";
import type { Reader } from "./Reader.js";

export interface KeyedDefinition extends PropertyDefinition {
  key: DefinitionKey;
}

export async function definitionsNamed(
  reader: Reader,
  revisions: readonly Revision[],
  set: NameMatch,
  name: NameMatch,
): Promise<KeyedDefinition[]> {
  const [isSet, isName] = [nameTest(set), nameTest(name)];
  const all = await Promise.all(revisions.map((revision) => reader.blob(revision, "definitions")));
  await reader.budget.pace(all.reduce((sum, { length }) => sum + length, 0));
  const found: KeyedDefinition[] = [];
  revisions.forEach((revision, position) => {
    all[position]?.forEach((definition, ordinal) => {
      if (isName(definition.name) && isSet(definition.set))
        found.push({ ...definition, key: definitionKeyOf(revision.key, ordinal) });
    });
  });
  return found;
}

/** A property with the entities whose files give it to them. */
export interface HeldProperty {
  property: Property;
  keys: EntityKey[];
}

/** The ranges of a name, and the members that it is the path of. The graph's indexes hold neither. */
export async function nestedProperties(
  reader: Reader,
  revision: Revision,
  set: NameMatch,
  name: NameMatch,
): Promise<HeldProperty[]> {
  const names = [name, ...(typeof name === "string" ? outerNamesOf(name) : [])];
  const named = await Promise.all(names.map((each) => definitionsNamed(reader, [revision], set, each)));
  const nested = new Map(
    named.flat().flatMap((definition) => (definition.isNested ? [[definition.key, definition]] : [])),
  );
  if (!nested.size) return [];
  return reader.derive(`${revision.key} nested ${JSON.stringify([set, name])}`, async () => {
    const rows = await reader.reads.propertyRecords([...nested.keys()]);
    await reader.budget.pace(rows.length);
    const held = rows.flatMap(({ definition, record, keys }) => {
      const whole: Property = { ...JSON.parse(record), set: nested.get(definition)?.set };
      const property = typeof name === "string" ? memberOf(whole, name) : whole;
      return property && (property !== whole || whole.fact.kind === "BOUNDED") ? [{ property, keys }] : [];
    });
    return [held, held.reduce((bytes, { keys }) => bytes + 400 + keys.length * 8, 0)];
  });
}

/** The sets and names under which edits give a property, whether or not a file has it too. */
export async function editedDefinitions(
  reader: Reader,
  revision: Revision,
  name: NameMatch,
): Promise<Pick<PropertyDefinition, "set" | "name" | "dimension">[]> {
  const stamp = await editStampOf(reader, revision, topicsOfProperty(name));
  if (!stamp) return [];
  return reader.derive(`edited definitions ${JSON.stringify(name)} ${stamp}`, async () => {
    const found = new Map<string, Pick<PropertyDefinition, "set" | "name" | "dimension">>();
    for (const properties of (await propertyOverridesOf(reader, revision, name)).values()) {
      for (const { set, fact, edit } of properties) {
        const dimension = storedDimensionOf(fact);
        if (edit !== undefined && fact.value !== null)
          found.set(`${set}\n${fact.name}\n${dimension}`, { set, name: fact.name, dimension });
      }
    }
    return [[...found.values()], found.size * 200];
  });
}
