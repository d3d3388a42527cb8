import { compareText } from "../base/index.js";
import { memberOf } from "./members.js";
import { ORIGINS, type Property, type PropertySet } from "./property.js";

/** What decides between properties of one name. */
export type Standing = Pick<Property, "origin" | "set" | "qualifier" | "repeat">;

/** The one that counts comes first: the nearest origin, then the first set by name, then the value stated last. */
export const byPrecedence = (a: Standing, b: Standing): number =>
  ORIGINS.indexOf(a.origin) - ORIGINS.indexOf(b.origin) ||
  compareText(a.set, b.set) ||
  compareText(a.qualifier ?? "", b.qualifier ?? "") ||
  (a.repeat ?? 0) - (b.repeat ?? 0);

/** Of the properties that fit, the one that counts. */
export function prevailingProperty(
  sets: readonly PropertySet[],
  fits: (property: Property) => boolean,
): Property | null {
  let best: Property | null = null;
  for (const { properties } of sets) {
    for (const property of properties)
      if (fits(property) && (!best || byPrecedence(property, best) < 0)) best = property;
  }
  return best;
}

export const findProperty = (sets: readonly PropertySet[], name: string, set?: string | null): Property | null =>
  prevailingProperty(set == null ? sets : sets.filter((each) => each.name === set), ({ fact }) => fact.name === name);

/** As `findProperty`, and also a member by its path, such as `Core.Width`. */
export function findPropertyOrMember(sets: readonly PropertySet[], name: string, set?: string | null): Property | null {
  const own = findProperty(sets, name, set);
  if (own || !name.includes(".")) return own;
  const properties = sets.flatMap((each) => (set == null || each.name === set ? each.properties : []));
  return properties.flatMap((property) => memberOf(property, name) ?? []).sort(byPrecedence)[0] ?? null;
}
