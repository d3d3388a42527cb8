import type { EntityKey, RevisionKey } from "../base/index.js";
import { append, entityKeyOf, groupBy, isPresent, keyBeside, unique } from "../base/index.js";
import { PLACE_LEVELS, type PlaceLevel } from "../model/index.js";
import type { ByKey } from "./byKey.js";
import type { FoundPlace, FoundRooms, Moves } from "./foundRooms.js";
import type { Places } from "./Places.js";
import type { SharedElements } from "./sharedElements.js";

const LEVELS = Object.keys(PLACE_LEVELS) as PlaceLevel[];

/**
 * Where everything in a project is. A person speaks first, and then its own file. At a level where that is silent, the same place in
 * another model does, and then the room that settling found. An element that its own file places nowhere is where
 * another model's copy of it is.
 */
export class Whereabouts {
  /** By place: the entities that are in it, but not by way of their own container. */
  private alsoInPlace: Map<EntityKey, EntityKey[]> | undefined;

  constructor(
    /** Equal for two that differ only in their moves. */
    readonly basis: string,
    readonly places: Places,
    private readonly shared: SharedElements,
    private readonly rooms: FoundRooms,
    private readonly containerOrdinalOf: ByKey<number | undefined>,
    readonly moves: Moves,
  ) {}

  private statedContainerOf(key: EntityKey): EntityKey | undefined {
    const ordinal = this.containerOrdinalOf(key) ?? -1;
    return ordinal < 0 ? undefined : keyBeside(key, ordinal);
  }

  /** Whether a person has moved an element out of the container that its file gives it. */
  hasLeftContainer(key: EntityKey): boolean {
    if (!this.moves.has(key)) return false;
    const [stated, now] = [this.statedContainerOf(key), this.containerOf(key)];
    return stated !== undefined && (now === undefined || !this.places.around(now).includes(stated));
  }

  /** Gives texts that are equal for an element that is in the same places, for the same reason. */
  describer(): ByKey<string> {
    const describe = (key: EntityKey) =>
      `${LEVELS.map((level) => this.locate(key, level))} ${this.find(key, "space")?.basis} ${this.spacesOf(key)}`;
    const byContainer = new Map<EntityKey | undefined, string>();
    return (key) => {
      if (this.rooms.has(key) || this.shared.has(key) || this.moves.has(key)) return describe(key);
      const container = this.statedContainerOf(key);
      if (!byContainer.has(container)) byContainer.set(container, describe(key));
      return byContainer.get(container) as string;
    };
  }

  /** An element that a person took out of its room stays on that room's storey. */
  containerOf(key: EntityKey): EntityKey | undefined {
    const room = this.moves.size ? this.moves.get(key) : undefined;
    if (room) return room;
    const stated = this.statedContainerOf(key);
    if (room === undefined || stated === undefined) return stated;
    return this.places.around(stated).find((location) => this.places.nearest(location, "space") === undefined);
  }

  copiesOf(key: EntityKey): readonly EntityKey[] {
    return this.shared.get(key) ?? [key];
  }

  /** The locations, other than its own container, that an element is known to be in; the surest first. */
  private candidatesOf(key: EntityKey): FoundPlace[] {
    if (this.moves.has(key)) return [];
    const room = this.rooms.get(key)?.room;
    const copies = this.containerOf(key) === undefined ? this.shared.get(key) : undefined;
    if (!copies) return room ? [room] : [];
    const containers = copies
      .flatMap((copy) => this.containerOf(copy) ?? [])
      .map((location): FoundPlace => ({ location, basis: "FILE" }));
    return [...containers, ...[key, ...copies].flatMap((copy) => this.rooms.get(copy)?.room ?? [])];
  }

  private byContainer(key: EntityKey, level: PlaceLevel): EntityKey | undefined {
    return this.places.nearest(this.containerOf(key) ?? key, level);
  }

  /** The entity's space, storey, building or site, and how that is known. */
  find(key: EntityKey, level: PlaceLevel): FoundPlace | undefined {
    const stated = this.byContainer(key, level);
    if (stated !== undefined) return { location: stated, basis: this.moves.get(key) ? "USER" : "FILE" };
    for (const candidate of this.candidatesOf(key)) {
      const location = this.places.nearest(candidate.location, level);
      if (location !== undefined) return { location, basis: candidate.basis };
    }
    return undefined;
  }

  locate(key: EntityKey, level: PlaceLevel): EntityKey | undefined {
    return this.byContainer(key, level) ?? this.find(key, level)?.location;
  }

  /** As `locate`, but the same for all locations that are one place. */
  placeAt(key: EntityKey, level: PlaceLevel): EntityKey | undefined {
    const location = this.locate(key, level);
    return location && this.places.placeOf(location);
  }

  /** As `placeAt`, by ordinal, for a pass over a revision. Null for none. */
  placesIn(revision: RevisionKey, level: PlaceLevel): (ordinal: number) => EntityKey | null {
    const byContainer = this.places.placesAround(level)(revision);
    return (ordinal) => {
      const key = entityKeyOf(revision, ordinal);
      const container = this.moves.size && this.moves.has(key) ? -1 : (this.containerOrdinalOf(key) ?? -1);
      return (container < 0 ? null : byContainer(container)) ?? this.placeAt(key, level) ?? null;
    };
  }

  /** Every room that an element stands in, passes through or joins, each place once; its `space` first. */
  spacesOf(key: EntityKey): EntityKey[] {
    if (this.moves.get(key) === null) return [];
    const reached = this.copiesOf(key).flatMap((copy) => this.rooms.get(copy)?.spaces ?? []);
    const all = [this.locate(key, "space"), ...reached].filter(isPresent);
    return [...groupBy(all, (space) => this.places.placeOf(space)).values()].map(([first]) => first as EntityKey);
  }

  /** Those of an element's space, storey, building and site that its own file's containment does not give it. */
  unstatedPlacesOf(key: EntityKey): FoundPlace[] {
    const container = this.hasLeftContainer(key) ? undefined : this.statedContainerOf(key);
    const found = LEVELS.flatMap((level) => this.find(key, level) ?? []);
    return found.filter(({ location }) => container === undefined || !this.places.isStatedIn(container, location));
  }

  /** The places that directly hold an element or its copies: the room where one was found, else the container. */
  holdersOf(key: EntityKey): EntityKey[] {
    const holderOf = (copy: EntityKey) =>
      (this.rooms.get(copy)?.room && !this.moves.has(copy) ? this.locate(copy, "space") : undefined) ??
      this.containerOf(copy);
    const holders = this.copiesOf(key).flatMap((copy) => holderOf(copy) ?? []);
    return unique(holders.map((location) => this.places.placeOf(location)));
  }

  /** The entities in these places, at any depth, that the container in their own file does not put there. */
  alsoIn(locations: readonly EntityKey[]): EntityKey[] {
    this.alsoInPlace ??= this.findAlsoInPlace();
    const places = unique(locations.map((location) => this.places.placeOf(location)));
    return places.flatMap((place) => this.alsoInPlace?.get(place) ?? []);
  }

  private findAlsoInPlace(): Map<EntityKey, EntityKey[]> {
    const alsoInPlace = new Map<EntityKey, EntityKey[]>();
    // Elements with one container and the same candidates are in the same places.
    const known = new Map<string, EntityKey[]>();
    for (const key of new Set([...this.shared.keys(), ...this.rooms.keys(), ...this.moves.keys()])) {
      if (this.moves.has(key)) {
        const around = [this.containerOf(key) ?? []].flat().flatMap(this.places.around);
        for (const place of unique(around.map((location) => this.places.placeOf(location))))
          append(alsoInPlace, place, key);
        continue;
      }
      const candidates = this.candidatesOf(key).map(({ location }) => location);
      const signature = `${this.containerOf(key)} ${candidates}`;
      if (!known.has(signature)) known.set(signature, this.furtherPlacesOf(key, candidates));
      for (const place of known.get(signature) ?? []) append(alsoInPlace, place, key);
    }
    return alsoInPlace;
  }

  /** An element has one storey, so a candidate counts only up to where it departs from what the element's fields say. */
  private furtherPlacesOf(key: EntityKey, candidates: EntityKey[]): EntityKey[] {
    const { places } = this;
    const shown = LEVELS.flatMap((level) => this.placeAt(key, level) ?? []);
    const shownKinds = new Set(shown.map((place) => places.kindOf(place)));
    const further = new Set(shown);
    for (const candidate of candidates) {
      for (const location of places.around(candidate)) {
        const kind = places.kindOf(location);
        const enclosesShownSpace = kind === "SPACE" && location !== candidate;
        if (shownKinds.has(kind) && !shown.includes(places.placeOf(location)) && !enclosesShownSpace) break;
        further.add(places.placeOf(location));
      }
    }
    const container = this.containerOf(key);
    for (const place of container === undefined ? [] : places.around(container)) further.delete(place);
    return [...further];
  }
}
