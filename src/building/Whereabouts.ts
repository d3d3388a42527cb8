import { append, type EntityKey, entityKeyOf, unique } from "../base/index.js";
import { PLACE_LEVELS, type PlaceLevel } from "../model/index.js";
import type { Revision } from "../store/index.js";
import { acrossRevisions, type ByKey } from "./columns.js";
import type { Places } from "./Places.js";
import type { Reader } from "./Reader.js";
import type { SharedElements } from "./sharedElements.js";

const LEVELS = Object.keys(PLACE_LEVELS) as PlaceLevel[];

/**
 * Where everything in a project is. Its own file speaks first. At a level where that is silent, the same place in
 * another model does. An element that its own file places nowhere is where another model's copy of it is.
 */
export class Whereabouts {
  /** By location: the entities that are in it, but not by way of their own container. */
  private guests: Map<EntityKey, EntityKey[]> | undefined;

  constructor(
    readonly places: Places,
    private readonly shared: SharedElements,
    private readonly containerOf: ByKey<EntityKey | undefined>,
  ) {}

  /** The locations, other than its own container, that an element is known to be in; the surest first. */
  private leadsOf(key: EntityKey): EntityKey[] {
    return this.containerOf(key) === undefined ? this.containersOfCopies(key) : [];
  }

  private containersOfCopies(key: EntityKey): EntityKey[] {
    return (this.shared.get(key) ?? [key]).flatMap((copy) => this.containerOf(copy) ?? []);
  }

  /** The entity's space, storey, building or site. */
  locate(key: EntityKey, level: PlaceLevel): EntityKey | undefined {
    const { places } = this;
    const own = this.containerOf(key) ?? key;
    const stated = places.has(own) ? places.nearest(own, level) : undefined;
    if (stated !== undefined) return stated;
    for (const lead of this.leadsOf(key)) {
      const found = places.nearest(lead, level);
      if (found !== undefined) return found;
    }
    return undefined;
  }

  /** Those of an element's space, storey, building and site that its own file does not give it. */
  unstatedPlacesOf(key: EntityKey): EntityKey[] {
    const container = this.containerOf(key);
    const found = LEVELS.flatMap((level) => this.locate(key, level) ?? []);
    return found.filter((location) => container === undefined || !this.places.isStatedIn(container, location));
  }

  /** The places that directly hold an element or its copies. */
  holdersOf(key: EntityKey): EntityKey[] {
    const holders = this.containersOfCopies(key);
    return unique(holders.map((location) => this.places.placeOf(location)));
  }

  /** The entities in these places, at any depth, that their own container does not put there. */
  guestsOf(locations: readonly EntityKey[]): EntityKey[] {
    this.guests ??= this.findGuests();
    const places = unique(locations.map((location) => this.places.placeOf(location)));
    return places.flatMap((place) => this.guests?.get(place) ?? []);
  }

  private findGuests(): Map<EntityKey, EntityKey[]> {
    const guests = new Map<EntityKey, EntityKey[]>();
    for (const key of this.shared.keys()) for (const place of this.placesVisitedBy(key)) append(guests, place, key);
    return guests;
  }

  /** An element has one storey, so a lead counts only up to where it departs from what the element's fields say. */
  private placesVisitedBy(key: EntityKey): Set<EntityKey> {
    const { places } = this;
    const container = this.containerOf(key);
    const own = new Set(container === undefined ? [] : places.around(container));
    const shown = LEVELS.flatMap((level) => this.locate(key, level) ?? []).map((found) => places.placeOf(found));
    const visited = new Set(shown);
    const shownKinds = new Set(shown.map((place) => places.kindOf(place)));
    for (const lead of this.leadsOf(key)) {
      for (const location of places.around(lead)) {
        const kind = places.kindOf(location);
        const enclosesShownSpace = kind === "SPACE" && location !== lead;
        if (shownKinds.has(kind) && !shown.includes(places.placeOf(location)) && !enclosesShownSpace) break;
        visited.add(places.placeOf(location));
      }
    }
    for (const place of own) visited.delete(place);
    return visited;
  }
}

export async function loadWhereabouts(
  reader: Reader,
  revisions: readonly Revision[],
  places: Places,
  shared: SharedElements,
): Promise<Whereabouts> {
  const containerOf = await acrossRevisions(revisions, async (revision) => {
    const column = await reader.blob(revision, "container");
    return (ordinal) => {
      const container = column[ordinal] as number;
      return container < 0 ? undefined : entityKeyOf(revision.key, container);
    };
  });
  return new Whereabouts(places, shared, containerOf);
}
