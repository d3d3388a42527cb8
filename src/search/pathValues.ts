// The values along a path, for an export's columns and for a selector's `query:`.

import type { EntityKey, Json, PromiseOrValue } from "../base/index.js";
import { allReady, isPresent, ordinalOf, unique, whenReady } from "../base/index.js";
import { coordinatesIn, incoming, keysIn, mapInBatches, type Reader, viewFrom } from "../building/index.js";
import {
  attributeOf,
  comparedValueOf,
  findPropertyOrMember,
  isPlaceLevel,
  materialsIn,
  nameTest,
  type PropertyFact,
  prevailingProperty,
  propertyTester,
  valueTester,
} from "../model/index.js";
import { lineageOf } from "../standard/index.js";
import type { Entity } from "../store/index.js";
import type { Filter, Hop, Leaf, ValuePath } from "./filter/index.js";

type Values = (Json | undefined)[];

const GROUP_TESTS: Partial<Record<Hop, (group: Entity) => boolean>> = {
  group: () => true,
  system: ({ kind }) => kind === "System",
  zone: ({ ifcClass }) => ifcClass === "IfcZone",
};

/** Its whole; for an opening, what it is cut into; else the place that holds it. */
const parentOf = (entity: Entity, isFeature: boolean) =>
  entity.parent ?? (isFeature ? entity.host : undefined) ?? entity.container ?? entity.host;

function keysAlong(reader: Reader, entity: Entity, along: Hop): PromiseOrValue<readonly EntityKey[]> {
  if (along === "occurrences") return incoming(reader, entity.key, "type");
  if (isPlaceLevel(along))
    return whenReady(viewFrom(reader, entity.key).locate(entity, along), (key) => (key === undefined ? [] : [key]));
  if (GROUP_TESTS[along]) return keysIn(entity, entity.groups);
  const isFeature = () => lineageOf(entity.ifcClass, reader.revisionOf(entity.key).version).has("IfcFeatureElement");
  const ordinal = along === "parent" ? parentOf(entity, isFeature()) : entity[along as "type" | "container"];
  return ordinal === undefined ? [] : keysIn(entity, [ordinal]);
}

function hop(reader: Reader, entity: Entity, along: Hop): PromiseOrValue<Entity[]> {
  const isWanted = along === "occurrences" ? ({ template }: Entity) => !template : GROUP_TESTS[along];
  const reached = whenReady(keysAlong(reader, entity, along), (keys) =>
    allReady(keys.map((key) => reader.loadEntity(key))),
  );
  return isWanted ? whenReady(reached, (entities) => entities.filter(isWanted)) : reached;
}

/** An export reads millions of cells, and nearly all are at hand. A promise for each would take most of its time. */
type ValueReader = (entity: Entity) => PromiseOrValue<Values>;

function leafReader(reader: Reader, leaf: Leaf, valuesOfFact: (fact: PropertyFact) => Json[]): ValueReader {
  switch (leaf.is) {
    case "id":
      return (entity) => [reader.idOf(entity)];
    case "model":
      return ({ key }) => [reader.revisionOf(key).modelId];
    case "coordinate":
      return async ({ key }) => [(await coordinatesIn(reader, reader.revisionOf(key), leaf.axis))(ordinalOf(key))];
    case "class":
      return ({ ifcClass }) => [ifcClass];
    case "predefinedType":
      return ({ predefinedType }) => [predefinedType];
    case "off":
      return ({ kind, off = false }) => (kind === "Element" ? [off] : []);
    case "attribute":
      return (entity) => {
        const value = attributeOf(entity, leaf.name);
        return Array.isArray(value) ? value : [value];
      };
    case "asset":
      return (entity) => [entity.asset?.[leaf.field]];
    case "classification":
      return ({ classifications }) => classifications?.map((classification) => classification[leaf.field]) ?? [];
    case "material":
      return async ({ key, material }) =>
        materialsIn(await reader.fileData(reader.revisionOf(key), "library"), material?.definition).map(
          (each) => each[leaf.field],
        );
    case "property": {
      const [isSet, isName] = [nameTest(leaf.set), nameTest(leaf.name)];
      return (entity) =>
        whenReady(reader.setsOf(entity), (all) => {
          const sets = all.filter((set) => isSet(set.name));
          const found =
            typeof leaf.name === "string"
              ? findPropertyOrMember(sets, leaf.name)
              : prevailingProperty(sets, ({ fact }) => isName(fact.name));
          return found ? valuesOfFact(found.fact) : [];
        });
    }
  }
}

/** What each of some entities gives, in one list. */
function gathered<Item>(
  entities: Entity[],
  itemsOf: (entity: Entity) => PromiseOrValue<Item[]>,
): PromiseOrValue<Item[]> {
  if (entities.length < 2) return entities[0] ? itemsOf(entities[0]) : [];
  return whenReady(allReady(entities.map(itemsOf)), (lists) => lists.flat());
}

export function pathReader(
  reader: Reader,
  { hops, leaf, pick }: ValuePath,
  valuesOfFact: (fact: PropertyFact) => Json[],
): ValueReader {
  const valuesOf = leafReader(reader, leaf, valuesOfFact);
  const picked = (values: Values) => [pick === "count" ? values.filter(isPresent).length : values[pick as number]];
  const hopAll = (entities: Entity[], along: Hop) => gathered(entities, (from) => hop(reader, from, along));
  function follow(reached: Entity[], step: number): PromiseOrValue<Values> {
    const along = hops[step];
    if (typeof along === "number") return follow(reached.slice(along, along + 1), step + 1);
    if (along !== undefined)
      return whenReady(hopAll(reached, along), (next) =>
        whenReady(reader.budget.pauseIfDue(next.length), () => follow(next.length > 1 ? unique(next) : next, step + 1)),
      );
    if (pick === "count" && hops.length && leaf.is === "attribute") return [reached.length];
    return pick === undefined ? gathered(reached, valuesOf) : whenReady(gathered(reached, valuesOf), picked);
  }
  return hops.length || pick !== undefined ? (entity) => follow([entity], 0) : valuesOf;
}

/** Those of some entities that a path term holds for. */
export async function keysByPath(
  reader: Reader,
  keys: readonly EntityKey[],
  { path, test, isNegated }: Extract<Filter, { op: "path" }>,
): Promise<EntityKey[]> {
  const [passes, propertyPasses] = [valueTester(test), propertyTester(test)];
  // A property is judged whole, so that a range passes as it does in any other term.
  const isWhole = path.leaf.is === "property" && path.pick === undefined;
  const valuesOf = pathReader(reader, path, (fact) =>
    isWhole ? [propertyPasses(comparedValueOf(fact))] : [fact.value].flat(),
  );
  const holds = (value: Json | undefined) =>
    isWhole ? value === true : isPresent(value) && typeof value !== "object" && passes(value);
  const verdicts = await mapInBatches(reader, keys, async (key) =>
    (await valuesOf(await reader.loadEntity(key))).some(holds),
  );
  return keys.filter((_, index) => verdicts[index] !== isNegated);
}
