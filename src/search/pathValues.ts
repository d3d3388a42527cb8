// The values along a path, for an export's columns and for a selector's `query:`.

import {
  allReady,
  batchesOf,
  type EntityKey,
  isPresent,
  type Json,
  ordinalOf,
  unique,
  whenReady,
} from "../base/index.js";
import { coordinatesIn, incoming, keysIn, type Reader, viewFrom } from "../building/index.js";
import {
  allAttributes,
  factTester,
  findPropertyOrMember,
  isPlaceLevel,
  materialsIn,
  nameTest,
  type PropertyFact,
  prevailingProperty,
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

async function hop(reader: Reader, entity: Entity, along: Hop): Promise<Entity[]> {
  const shown = async (keys: readonly (EntityKey | undefined)[]) =>
    allReady(keys.filter(isPresent).map((key) => reader.shownEntity(key)));
  if (along === "occurrences")
    return (await shown(await incoming(reader, entity.key, "type"))).filter(({ template }) => !template);
  if (isPlaceLevel(along)) return shown([await viewFrom(reader, entity.key).locate(entity, along)]);
  const isWanted = GROUP_TESTS[along];
  if (isWanted) return (await shown(keysIn(entity, entity.groups))).filter(isWanted);
  const isFeature = lineageOf(entity.ifcClass, reader.revisionOf(entity.key).version).has("IfcFeatureElement");
  const ordinal = along === "parent" ? parentOf(entity, isFeature) : entity[along as "type" | "container"];
  return shown(keysIn(entity, [ordinal].filter(isPresent)));
}

function leafReader(
  reader: Reader,
  leaf: Leaf,
  valuesOfFact: (fact: PropertyFact) => Json[],
): (entity: Entity) => Promise<Values> {
  const [isSet, isName] = leaf.is === "property" ? [nameTest(leaf.set), nameTest(leaf.name)] : [];
  return async (entity) => {
    switch (leaf.is) {
      case "id":
        return [reader.idOf(entity)];
      case "model":
        return [reader.revisionOf(entity.key).modelId];
      case "coordinate":
        return [(await coordinatesIn(reader, reader.revisionOf(entity.key), leaf.axis))(ordinalOf(entity.key))];
      case "class":
        return [entity.ifcClass];
      case "predefinedType":
        return [entity.predefinedType];
      case "attribute":
        return [allAttributes(entity)[leaf.name]].flat();
      case "asset":
        return [(await viewFrom(reader, entity.key).assetOf(entity))?.[leaf.field]];
      case "classification":
        return entity.classifications?.map((classification) => classification[leaf.field]) ?? [];
      case "material":
        return materialsIn(
          await reader.blob(reader.revisionOf(entity.key), "library"),
          entity.material?.definition,
        ).map((material) => material[leaf.field]);
      case "property": {
        const sets = (await reader.setsOf(entity)).filter((set) => isSet?.(set.name));
        const found =
          typeof leaf.name === "string"
            ? findPropertyOrMember(sets, leaf.name)
            : prevailingProperty(sets, ({ fact }) => isName?.(fact.name) === true);
        return found ? valuesOfFact(found.fact) : [];
      }
    }
  };
}

export function pathReader(
  reader: Reader,
  { hops, leaf, pick }: ValuePath,
  valuesOfFact: (fact: PropertyFact) => Json[],
): (entity: Entity) => Promise<Values> {
  const valuesOf = leafReader(reader, leaf, valuesOfFact);
  return async (entity) => {
    let reached = [entity];
    for (const along of hops) {
      reached =
        typeof along === "number"
          ? reached.slice(along, along + 1)
          : unique((await Promise.all(reached.map((from) => hop(reader, from, along)))).flat());
      await reader.budget.pace(reached.length);
    }
    if (pick === "count" && hops.length && leaf.is === "attribute") return [reached.length];
    const values = (await Promise.all(reached.map(valuesOf))).flat();
    return pick === undefined ? values : [pick === "count" ? values.filter(isPresent).length : values[pick]];
  };
}

const BATCH_ENTITIES = 2000;

/** Those of some entities that a path term holds for. */
export async function keysByPath(
  reader: Reader,
  keys: readonly EntityKey[],
  { path, test, isNegated }: Extract<Filter, { op: "path" }>,
): Promise<EntityKey[]> {
  const [passes, factPasses] = [valueTester(test), factTester(test)];
  // A property is judged whole, so that a range passes as it does in any other term.
  const isWhole = path.leaf.is === "property" && path.pick === undefined;
  const valuesOf = pathReader(reader, path, (fact) => (isWhole ? [factPasses(fact)] : [fact.value].flat()));
  const holds = (value: Json | undefined) =>
    isWhole ? value === true : isPresent(value) && typeof value !== "object" && passes(value);
  const found: EntityKey[] = [];
  for (const batch of batchesOf(keys, BATCH_ENTITIES)) {
    const values = await Promise.all(batch.map((key) => whenReady(reader.shownEntity(key), valuesOf)));
    found.push(...batch.filter((_, index) => values[index]?.some(holds) !== isNegated));
    await reader.budget.pace(batch.length);
  }
  return found;
}
