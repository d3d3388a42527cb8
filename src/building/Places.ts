import { append, type EntityKey, entityKeyOf, once, type RevisionKey, unique } from "../base/index.js";
import { type LocationKind, PLACE_LEVELS, type PlaceLevel } from "../model/index.js";
import type { PlaceMatch, Revision } from "../store/index.js";
import { basisOf, type IndexedMatch, type LocationFacts, type MatchBasis, matchPlaces } from "./matchPlaces.js";
import type { Reader } from "./Reader.js";

interface KeyedLocation extends LocationFacts {
  key: EntityKey;
}

export interface LocationMatch {
  key: EntityKey;
  by: MatchBasis;
}

/** A project's locations as one tree of places. A place goes by the key of its location with the lowest id. */
export class Places {
  private readonly indexes: Map<EntityKey, number>;
  private readonly members: number[][];
  private readonly children = new Map<number, number[]>();

  /** Given the locations in order of id. */
  constructor(
    private readonly locations: KeyedLocation[],
    private readonly matches: IndexedMatch[],
  ) {
    this.indexes = new Map(locations.map(({ key }, index) => [key, index]));
    this.members = matchPlaces(locations, matches);
    for (const [index, { parent }] of locations.entries()) append(this.children, parent, index);
  }

  get size(): number {
    return this.locations.length;
  }

  private at(index: number): KeyedLocation {
    return this.locations[index] as KeyedLocation;
  }

  private indexesOfPlace(key: EntityKey): number[] {
    return this.members[this.indexes.get(key) ?? -1] ?? [];
  }

  has(key: EntityKey): boolean {
    return this.indexes.has(key);
  }

  /** In order of id. */
  keys(): EntityKey[] {
    return [...this.indexes.keys()];
  }

  keysOfKind(kind: LocationKind): EntityKey[] {
    return this.locations.filter((location) => location.kind === kind).map(({ key }) => key);
  }

  kindOf(key: EntityKey): LocationKind | undefined {
    return this.locations[this.indexes.get(key) ?? -1]?.kind;
  }

  /** As its file states it. */
  nameOf(key: EntityKey): string | undefined {
    return this.locations[this.indexes.get(key) ?? -1]?.name;
  }

  /** The locations that are this place, lowest id first. */
  copiesOf(key: EntityKey): EntityKey[] {
    return this.has(key) ? this.indexesOfPlace(key).map((index) => this.at(index).key) : [key];
  }

  placeOf(key: EntityKey): EntityKey {
    return this.locations[this.indexesOfPlace(key)[0] ?? -1]?.key ?? key;
  }

  private placesAmong(indexes: number[]): EntityKey[] {
    return unique(indexes.map((index) => this.members[index]?.[0] as number))
      .sort((a, b) => a - b)
      .map((index) => this.at(index).key);
  }

  roots(): EntityKey[] {
    const tops = this.children.get(-1) ?? [];
    return this.placesAmong(tops.filter((index) => this.members[index]?.every((member) => this.at(member).parent < 0)));
  }

  childrenOf(key: EntityKey): EntityKey[] {
    return this.placesAmong(this.indexesOfPlace(key).flatMap((index) => this.children.get(index) ?? []));
  }

  /** Its own file's parent, else that of the first other model that has one. */
  parentOf(key: EntityKey): EntityKey | undefined {
    const own = this.indexes.get(key);
    if (own === undefined) return undefined;
    const parents = [own, ...this.indexesOfPlace(key)].map((index) => this.at(index).parent);
    return this.locations[parents.find((parent) => parent >= 0) ?? -1]?.key;
  }

  /** Every location of these places and of those inside them; with `strictly`, only of those inside. */
  inside(keys: readonly EntityKey[], strictly = false): EntityKey[] {
    const starts = keys.flatMap((key) => this.indexesOfPlace(key));
    const found = new Set(strictly ? starts.flatMap((index) => this.children.get(index) ?? []) : starts);
    for (const index of found)
      for (const other of [...(this.members[index] ?? []), ...(this.children.get(index) ?? [])]) found.add(other);
    return [...found].map((index) => this.at(index).key);
  }

  /** A location and all that it is inside: first its own file's, from it upwards, then those of the other models. */
  readonly around = once((key: EntityKey): readonly EntityKey[] => {
    const found = new Set<number>();
    const climb = (from: number) => {
      for (let index = from; index >= 0 && !found.has(index); index = this.at(index).parent) found.add(index);
    };
    climb(this.indexes.get(key) ?? -1);
    for (const index of found) for (const copy of this.members[index] ?? []) climb(copy);
    return [...found].map((index) => this.at(index).key);
  });

  private readonly levelsAround = once((key: EntityKey) => {
    const nearestLast = this.around(key).toReversed();
    return new Map(nearestLast.map((location) => [this.kindOf(location), location]));
  });

  /** A location is its own nearest space, storey, building or site. */
  nearest(key: EntityKey, level: PlaceLevel): EntityKey | undefined {
    const [start, kind] = [this.indexes.get(key), PLACE_LEVELS[level]];
    if (start === undefined) return undefined;
    // Its own file speaks first, and mostly knows.
    for (let index = start; index >= 0; index = this.at(index).parent)
      if (this.at(index).kind === kind) return this.at(index).key;
    return this.levelsAround(key).get(kind);
  }

  /** By level, revision and a location's ordinal: the place of its `nearest`, or null. */
  readonly placesAround = once((level: PlaceLevel) =>
    once((revision: RevisionKey) =>
      once((ordinal: number) => {
        const location = this.nearest(entityKeyOf(revision, ordinal), level);
        return location === undefined ? null : this.placeOf(location);
      }),
    ),
  );

  /** Whether a location's own file puts it in another, or it is that one. */
  isStatedIn(key: EntityKey, outer: EntityKey): boolean {
    const wanted = this.indexes.get(outer);
    for (let index = this.indexes.get(key) ?? -1; index >= 0; index = this.at(index).parent)
      if (index === wanted) return true;
    return false;
  }

  matchesOf(key: EntityKey): LocationMatch[] {
    const own = this.indexes.get(key) ?? -1;
    const place = this.indexesOfPlace(key);
    const joined = this.matches.filter(({ a, b, same }) => same && place.includes(a) && place.includes(b));
    return place
      .filter((other) => other !== own)
      .map((other) => {
        const these = joined.some(({ a, b }) => [a, b].includes(own) && [a, b].includes(other));
        const ruled = these ? "these" : joined.length ? "others" : "none";
        return { key: this.at(other).key, by: basisOf(this.at(own), this.at(other), ruled) };
      });
  }
}

/** Given the revisions in order of id. A match of a location that none of them holds waits until that id returns. */
export async function loadPlaces(
  reader: Reader,
  revisions: readonly Revision[],
  matches: PlaceMatch[],
): Promise<Places> {
  const models = await Promise.all(revisions.map((revision) => reader.fileData(revision, "locations")));
  const locations: KeyedLocation[] = [];
  const indexById = new Map<string, number>();
  for (const [model, { key, modelId }] of revisions.entries()) {
    const stored = models[model] ?? [];
    const indexes = new Map(stored.map(({ ordinal }, position) => [ordinal, locations.length + position]));
    for (const { ordinal, localId, globalId, kind, name, elevation, parent = -1 } of stored) {
      if (matches.length) indexById.set(`${modelId}/${localId}`, locations.length);
      const facts = { model, globalId, kind, name, elevation, parent: indexes.get(parent) ?? -1 };
      locations.push({ ...facts, key: entityKeyOf(key, ordinal) });
    }
  }
  const indexed = matches.map(({ a, b, same }) => ({ a: indexById.get(a) ?? -1, b: indexById.get(b) ?? -1, same }));
  const inForce = indexed.filter(({ a, b }) => a >= 0 && b >= 0);
  return new Places(locations, inForce);
}
