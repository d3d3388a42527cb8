import { isPresent, type Json, ordinalOf } from "../base/index.js";
import { coordinatesIn, incoming, type Reader, viewFrom } from "../building/index.js";
import {
  allAttributes,
  displayText,
  isPlaceLevel,
  materialsIn,
  nameTest,
  type PropertyFact,
  prevailingProperty,
} from "../model/index.js";
import type { Hop, Leaf, ValuePath } from "../search/index.js";
import { converter, dimensionOf, parseUnit, type Unit } from "../standard/index.js";
import type { Entity } from "../store/index.js";
import type { Cell } from "./table.js";

async function hop(reader: Reader, entity: Entity, along: Hop): Promise<Entity[]> {
  if (along === "occurrences")
    return (await reader.entities(await incoming(reader, entity.key, "type"))).filter(({ template }) => !template);
  if (along === "system" || along === "group") {
    return (await reader.allLinked(entity, entity.groups)).filter(({ kind }) => along === "group" || kind === "System");
  }
  if (isPlaceLevel(along))
    return reader.entities([await viewFrom(reader, entity.key).locate(entity, along)].filter(isPresent));
  return [await reader.linked(entity, entity[along])].filter(isPresent);
}

/** As written, unless a unit is asked for. A number that does not fit that unit is shown with its own. */
export function valuesOfFact(fact: PropertyFact, unit?: Unit): Json[] {
  const items = [fact.value].flat();
  const misfit = unit && dimensionOf(unit) !== dimensionOf(fact.unit) && items.some((item) => typeof item === "number");
  if (misfit || ["BOUNDED", "TABLE", "COMPLEX"].includes(fact.kind)) return [displayText(fact)];
  return items.map((item) => (unit && typeof item === "number" ? converter(fact.unit, unit)(item) : item));
}

function leafReader(
  reader: Reader,
  leaf: Leaf,
  unit: Unit | undefined,
): (entity: Entity) => Promise<(Json | undefined)[]> {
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
        const found = prevailingProperty(sets, ({ fact }) => isName?.(fact.name) === true);
        return found ? valuesOfFact(found.fact, unit) : [];
      }
    }
  };
}

/** Several values share one cell, with commas between them. */
export function cellFrom(values: (Json | undefined)[]): Cell {
  const present = values.filter(isPresent);
  return present.length > 1 || typeof present[0] === "object" ? present.join(", ") : (present[0] ?? null);
}

export function cellReader(reader: Reader, { hops, leaf, pick, unit }: ValuePath): (entity: Entity) => Promise<Cell> {
  const valuesOf = leafReader(reader, leaf, unit === undefined ? undefined : parseUnit(unit));
  return async (entity) => {
    let reached = [entity];
    for (const along of hops) {
      reached =
        typeof along === "number"
          ? reached.slice(along, along + 1)
          : (await Promise.all(reached.map((from) => hop(reader, from, along)))).flat();
    }
    const values = (await Promise.all(reached.map(valuesOf))).flat();
    if (pick === "count")
      return hops.length && leaf.is === "attribute" ? reached.length : values.filter(isPresent).length;
    return cellFrom(pick === undefined ? values : [values[pick]]);
  };
}
