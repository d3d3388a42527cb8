import { append, keyOf, unique } from "../base/index.js";
import type { Revision } from "../store/index.js";
import { basisOf, type IndexedRuling, type LocationFacts, type MatchBasis, matchPlaces } from "./matchPlaces.js";
import { additionsOf, viewOf } from "./ProjectView.js";
import type { Reader } from "./Reader.js";

interface KeyedLocation extends LocationFacts {
  key: number;
}

/** A project's locations as one tree of places. A place goes by the key of its location with the lowest id. */
export class Places {
  private readonly indexes: Map<number, number>;
  private readonly members: number[][];
  private readonly children = new Map<number, number[]>();

  /** Given the locations in order of id. */
  constructor(
    private readonly locations: KeyedLocation[],
    private readonly rulings: IndexedRuling[],
  ) {
    this.indexes = new Map(locations.map(({ key }, index) => [key, index]));
    this.members = matchPlaces(locations, rulings);
    locations.forEach(({ parent }, index) => {
      append(this.children, parent, index);
    });
  }

  private at(index: number): KeyedLocation {
    return this.locations[index] as KeyedLocation;
  }

  private indexesOfPlace(key: number): number[] {
    return this.members[this.indexes.get(key) ?? -1] ?? [];
  }

  /** The locations that are this place, lowest id first. */
  copiesOf(key: number): number[] {
    return this.indexes.has(key) ? this.indexesOfPlace(key).map((index) => this.at(index).key) : [key];
  }

  placeOf(key: number): number {
    return this.locations[this.indexesOfPlace(key)[0] ?? -1]?.key ?? key;
  }

  nameOf(key: number): string | null {
    return this.locations[this.indexesOfPlace(key)[0] ?? -1]?.name ?? null;
  }

  private placesAmong(indexes: number[]): number[] {
    return unique(indexes.map((index) => this.members[index]?.[0] as number))
      .sort((a, b) => a - b)
      .map((index) => this.at(index).key);
  }

  roots(): number[] {
    const tops = this.children.get(-1) ?? [];
    return this.placesAmong(tops.filter((index) => this.members[index]?.every((member) => this.at(member).parent < 0)));
  }

  childrenOf(key: number): number[] {
    return this.placesAmong(this.indexesOfPlace(key).flatMap((index) => this.children.get(index) ?? []));
  }

  /** Every location of these places and of those inside them; with `strictly`, only of those inside. */
  inside(keys: readonly number[], strictly = false): number[] {
    const found = new Set(
      keys
        .flatMap((key) => this.indexesOfPlace(key))
        .flatMap((index) => (strictly ? (this.children.get(index) ?? []) : index)),
    );
    for (const index of found)
      for (const other of [...(this.members[index] ?? []), ...(this.children.get(index) ?? [])]) found.add(other);
    return [...found].map((index) => this.at(index).key);
  }

  matchesOf(key: number): { key: number; by: MatchBasis }[] {
    const [own, place] = [this.indexes.get(key) ?? -1, this.indexesOfPlace(key)];
    const joined = this.rulings.filter(({ a, b, same }) => same && place.includes(a) && place.includes(b));
    return place
      .filter((other) => other !== own)
      .map((other) => {
        const these = joined.some(({ a, b }) => [a, b].includes(own) && [a, b].includes(other));
        return {
          key: this.at(other).key,
          by: basisOf(this.at(own), this.at(other), these ? "these" : joined.length ? "others" : "none"),
        };
      });
  }
}

/** Of the project as it is seen from a revision. */
export function placesOf(reader: Reader, revision: Revision): Promise<Places> {
  const view = viewOf(reader, revision);
  return reader.derive(`places ${view.key}`, async () => {
    const [{ rulings }, models] = await Promise.all([
      additionsOf(reader, view),
      Promise.all(view.revisions.map((each) => reader.blob(each, "locations"))),
    ]);
    const locations: KeyedLocation[] = [];
    const indexById = new Map<string, number>();
    view.revisions.forEach(({ key, modelId }, model) => {
      const stored = models[model] ?? [];
      const indexes = new Map(stored.map(({ ordinal }, position) => [ordinal, locations.length + position]));
      for (const { ordinal, localId, parent, ...rest } of stored) {
        indexById.set(`${modelId}/${localId}`, locations.length);
        locations.push({ ...rest, key: keyOf(key, ordinal), model, parent: indexes.get(parent ?? -1) ?? -1 });
      }
    });
    const present = rulings.map(({ a, b, same }) => ({
      a: indexById.get(a) ?? -1,
      b: indexById.get(b) ?? -1,
      same: same === true,
    }));
    return [
      new Places(
        locations,
        present.filter(({ a, b }) => a >= 0 && b >= 0),
      ),
      locations.length * 400,
    ];
  });
}
