import { foldCase, groupBy, once } from "../base/index.js";
import type { LocationKind } from "../model/index.js";

export type MatchBasis = "GLOBAL_ID" | "NAME" | "ELEVATION" | "SOLE" | "USER";

export interface LocationFacts {
  model: number;
  globalId: string;
  kind: LocationKind;
  name?: string;
  /** In metres. */
  elevation?: number;
  /** Its index in the list, or -1 for the top of a tree. */
  parent: number;
}

/** A user's word on two locations, by their indexes. */
export interface IndexedMatch {
  a: number;
  b: number;
  same: boolean;
}

const ELEVATION_TOLERANCE = 0.05 + 1e-9;
const plainName = (location: LocationFacts) => foldCase((location.name ?? "").normalize("NFC")).replace(/\s+/g, "");
const isUnnamed = (location: LocationFacts) => /^(default|building|defaultbuilding)?$/.test(plainName(location));
const sameLevel = (a: LocationFacts, b: LocationFacts) =>
  Math.abs((a.elevation ?? Number.NaN) - (b.elevation ?? Number.NaN)) <= ELEVATION_TOLERANCE;

/** Disciplines measure to the slab or to the finish, so storeys of one name may be this far apart. */
const DATUM_TOLERANCE = 0.5;
const areOtherLevels = (a: LocationFacts, b: LocationFacts) =>
  plainName(a) === plainName(b) &&
  Math.abs((a.elevation ?? Number.NaN) - (b.elevation ?? Number.NaN)) > DATUM_TOLERANCE;

type Pair = [number, number];

/**
 * Which locations of a project's models are one place. Given them in order of id, it gives for each
 * the indexes of its place, lowest first; the order of the imports plays no part.
 */
export function matchPlaces(locations: LocationFacts[], matches: IndexedMatch[]): number[][] {
  const places = locations.map((_, index) => [index]);
  if (locations.every(({ model }) => model === locations[0]?.model)) return places;
  const at = (index: number) => locations[index] as LocationFacts;
  const placeOf = (index: number) => places[index] as number[];
  const apart = new Set(matches.flatMap(({ a, b, same }) => (same ? [] : [`${a} ${b}`, `${b} ${a}`])));
  // No place holds two locations of one model, even through a chain.
  const canJoin = (a: number, b: number) =>
    placeOf(a) !== placeOf(b) &&
    placeOf(a).every((x) => placeOf(b).every((y) => at(x).model !== at(y).model && !apart.has(`${x} ${y}`)));

  function join(pairs: Pair[]): boolean {
    let joined = false;
    for (const [a, b] of pairs) {
      if (!canJoin(a, b)) continue;
      const place = [...placeOf(a), ...placeOf(b)].sort((x, y) => x - y);
      for (const index of place) places[index] = place;
      joined = true;
    }
    return joined;
  }

  /** The pairs within groups that fit and are one to one between their two models. */
  function candidates(
    groups: Iterable<number[]>,
    fits: (a: LocationFacts, b: LocationFacts) => boolean = () => true,
  ): Pair[] {
    const partnersNamed = once((_name: string) => new Set<number>());
    const partnersOf = (of: number, model: number) => partnersNamed(`${of} ${model}`);
    const pairs: Pair[] = [];
    for (const group of groups) {
      const models = [...groupBy(group, (index) => at(index).model).values()];
      models.forEach((ours, position) => {
        for (const b of models.slice(position + 1).flat()) {
          for (const a of ours) {
            if (!canJoin(a, b) || !fits(at(a), at(b))) continue;
            // A third candidate changes nothing: the match is already ambiguous.
            if (partnersOf(a, at(b).model).size > 1 && partnersOf(b, at(a).model).size > 1) continue;
            partnersOf(a, at(b).model).add(b);
            partnersOf(b, at(a).model).add(a);
            pairs.push([a, b]);
          }
        }
      });
    }
    return pairs.filter(([a, b]) => partnersOf(a, at(b).model).size === 1 && partnersOf(b, at(a).model).size === 1);
  }

  /** Splits groups by the place of the parent. The top of a tree may stand under any parent. */
  function underOneParent(groups: Iterable<number[]>): number[][] {
    return [...groups].flatMap((group) => {
      const byParent = groupBy(group, (index) => places[at(index).parent]);
      const tops = byParent.get(undefined) ?? [];
      return [...byParent.values()].map((siblings) => (siblings === tops ? tops : [...siblings, ...tops]));
    });
  }

  const indexes = [...locations.keys()];
  function grouped(keyOf: (location: LocationFacts) => string): number[][] {
    const keyed = indexes.filter((index) => keyOf(at(index)));
    const groups = groupBy(keyed, (index) => `${at(index).kind} ${keyOf(at(index))}`);
    return [...groups.values()].filter((group) => group.length > 1);
  }
  const ofKind = (kind: LocationKind) => indexes.filter((index) => at(index).kind === kind);
  const sole = (kind: LocationKind) =>
    [...groupBy(ofKind(kind), (index) => at(index).model).values()].filter((all) => all.length === 1).flat();

  const storeysIn = groupBy(ofKind("STOREY"), (index) => at(index).parent);
  const storeysOf = (building: number) => storeysIn.get(building)?.map(at) ?? [];
  const disagree = ([a, b]: Pair) => storeysOf(a).some((x) => storeysOf(b).some((y) => areOtherLevels(x, y)));

  /**
   * An unnamed building joins a named one only if there is just one to choose, or it would tie a campus together.
   * A further model that gives it a name, or another to choose from, undoes that only if the storeys disagree or do not decide.
   */
  function soleBuildings(): Pair[] {
    const pairs = candidates(underOneParent([sole("BUILDING")]), (a, b) => isUnnamed(a) || isUnnamed(b));
    const isNamed = (index: number) => placeOf(index).some((member) => !isUnnamed(at(member)));
    const unnamedPairs = pairs.filter(([a, b]) => !isNamed(a) && !isNamed(b));
    if (unnamedPairs.length) return unnamedPairs;
    const bothWays = pairs.flatMap((pair) => [pair, pair.toReversed() as Pair]);
    const offers = bothWays.filter(([unnamed, other]) => isUnnamed(at(unnamed)) && isNamed(other));
    const byPlace = (options: Pair[]) => [...groupBy(options, ([, other]) => placeOf(other)).values()];
    return [...groupBy(offers, ([unnamed]) => placeOf(unnamed))].flatMap(([[unnamed = 0], options]) => {
      const choices = byPlace(options);
      const isContested = choices.length > 1 || isNamed(unnamed);
      const open = isContested ? choices.filter((choice) => !choice.every(disagree)) : choices;
      return open.length === 1 ? open.flat() : [];
    });
  }

  join(matches.filter(({ same }) => same).map(({ a, b }) => [a, b]));
  join(candidates(grouped((location) => location.globalId)));
  const byName = grouped(plainName);
  const rules = [
    () => candidates(underOneParent(byName)),
    () => candidates([sole("SITE")]),
    soleBuildings,
    () => candidates(underOneParent([ofKind("STOREY")]), sameLevel),
  ];
  // Each match can make the parents of others match, and then the strongest rule goes first again.
  while (rules.some((rule) => join(rule())));
  return places;
}

/** Why two locations are one place; `ruled` says whether a user joined them, or some others of that place. */
export function basisOf(a: LocationFacts, b: LocationFacts, ruled: "these" | "others" | "none"): MatchBasis {
  if (ruled === "these") return "USER";
  if (a.globalId === b.globalId) return "GLOBAL_ID";
  if (plainName(a) && plainName(a) === plainName(b)) return "NAME";
  if (ruled === "others" && !sameLevel(a, b)) return "USER";
  return a.kind === "STOREY" ? "ELEVATION" : a.kind === "SITE" || a.kind === "BUILDING" ? "SOLE" : "NAME";
}
