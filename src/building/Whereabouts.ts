import { append, type EntityKey, entityKeyOf, groupBy, unique } from "../base/index.js";
import { PLACE_LEVELS, type PlaceLevel } from "../model/index.js";
import type { Revision } from "../store/index.js";
import { acrossRevisions, type ByKey } from "./columns.js";
import type { Moves } from "./edits/index.js";
import type { FoundRooms, Lead } from "./foundRooms.js";
import type { Places } from "./Places.js";
import type { Reader } from "./Reader.js";
import type { SharedElements } from "./sharedElements.js";

const LEVELS = Object.keys(PLACE_LEVELS) as PlaceLevel[];

/**
 * Where everything in a project is. A person speaks first, and then its own file. At a level where that is silent, the same place in
 * another model does, and then the room that settling found. An element that its own file places nowhere is where
 * another model's copy of it is.
 */
export class Whereabouts {
  /** By place: the entities that are in it, but not by way of their own container. */
  private guests: Map<EntityKey, EntityKey[]> | undefined;

  constructor(
    readonly places: Places,
    private readonly shared: SharedElements,
    private readonly rooms: FoundRooms,
    private readonly statedContainerOf: ByKey<EntityKey | undefined>,
    readonly moves: Moves,
  ) {}

  /** An element that a person took out of its room stays on that room's storey. */
  private containerOf(key: EntityKey): EntityKey | undefined {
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
  private leadsOf(key: EntityKey): Lead[] {
    if (this.moves.has(key)) return [];
    const room = this.rooms.get(key)?.room;
    const copies = this.containerOf(key) === undefined ? this.shared.get(key) : undefined;
    if (!copies) return room ? [room] : [];
    const containers = copies
      .flatMap((copy) => this.containerOf(copy) ?? [])
      .map((location): Lead => ({ location, basis: "FILE" }));
    return [...containers, ...[key, ...copies].flatMap((copy) => this.rooms.get(copy)?.room ?? [])];
  }

  private byContainer(key: EntityKey, level: PlaceLevel): EntityKey | undefined {
    return this.places.nearest(this.containerOf(key) ?? key, level);
  }

  /** The entity's space, storey, building or site, and how that is known. */
  find(key: EntityKey, level: PlaceLevel): Lead | undefined {
    const stated = this.byContainer(key, level);
    if (stated !== undefined) return { location: stated, basis: this.moves.get(key) ? "USER" : "FILE" };
    for (const lead of this.leadsOf(key)) {
      const location = this.places.nearest(lead.location, level);
      if (location !== undefined) return { location, basis: lead.basis };
    }
    return undefined;
  }

  locate(key: EntityKey, level: PlaceLevel): EntityKey | undefined {
    return this.byContainer(key, level) ?? this.find(key, level)?.location;
  }

  /** Every room that an element stands in, passes through or joins, each place once; its `space` first. */
  spacesOf(key: EntityKey): EntityKey[] {
    if (this.moves.get(key) === null) return [];
    const all = [
      this.locate(key, "space") ?? [],
      ...this.copiesOf(key).map((copy) => this.rooms.get(copy)?.spaces ?? []),
    ].flat();
    return [...groupBy(all, (space) => this.places.placeOf(space)).values()].map(([first]) => first as EntityKey);
  }

  /** Those of an element's space, storey, building and site that its own file's containment does not give it. */
  unstatedPlacesOf(key: EntityKey): Lead[] {
    const container = this.statedContainerOf(key);
    const found = LEVELS.flatMap((level) => this.find(key, level) ?? []);
    return found.filter(({ location }) => container === undefined || !this.places.isStatedIn(container, location));
  }

  /** The places that directly hold an element or its copies: the room where one was found, else the container. */
  holdersOf(key: EntityKey): EntityKey[] {
    const holderOf = (copy: EntityKey) =>
      (this.rooms.get(copy)?.room ? this.locate(copy, "space") : undefined) ?? this.containerOf(copy);
    return unique(
      this.copiesOf(key)
        .flatMap((copy) => holderOf(copy) ?? [])
        .map((location) => this.places.placeOf(location)),
    );
  }

  /** The entities in these places, at any depth, that the container in their own file does not put there. */
  guestsOf(locations: readonly EntityKey[]): EntityKey[] {
    this.guests ??= this.findGuests();
    const places = unique(locations.map((location) => this.places.placeOf(location)));
    return places.flatMap((place) => this.guests?.get(place) ?? []);
  }

  private findGuests(): Map<EntityKey, EntityKey[]> {
    const guests = new Map<EntityKey, EntityKey[]>();
    // Elements with one container and the same leads are guests of the same places.
    const known = new Map<string, EntityKey[]>();
    for (const key of new Set([...this.shared.keys(), ...this.rooms.keys(), ...this.moves.keys()])) {
      if (this.moves.has(key)) {
        const around = [this.containerOf(key) ?? []].flat().flatMap(this.places.around);
        for (const place of unique(around.map((location) => this.places.placeOf(location)))) append(guests, place, key);
        continue;
      }
      const leads = this.leadsOf(key).map(({ location }) => location);
      const signature = `${this.containerOf(key)} ${leads}`;
      if (!known.has(signature)) known.set(signature, this.placesVisitedBy(key, leads));
      for (const place of known.get(signature) ?? []) append(guests, place, key);
    }
    return guests;
  }

  /** An element has one storey, so a lead counts only up to where it departs from what the element's fields say. */
  private placesVisitedBy(key: EntityKey, leads: EntityKey[]): EntityKey[] {
    const { places } = this;
    const shown = LEVELS.flatMap((level) => this.locate(key, level) ?? []).map((found) => places.placeOf(found));
    const shownKinds = new Set(shown.map((place) => places.kindOf(place)));
    const visited = new Set(shown);
    for (const lead of leads) {
      for (const location of places.around(lead)) {
        const kind = places.kindOf(location);
        const enclosesShownSpace = kind === "SPACE" && location !== lead;
        if (shownKinds.has(kind) && !shown.includes(places.placeOf(location)) && !enclosesShownSpace) break;
        visited.add(places.placeOf(location));
      }
    }
    const container = this.containerOf(key);
    for (const place of container === undefined ? [] : places.around(container)) visited.delete(place);
    return [...visited];
  }
}

export const containersIn = (reader: Reader, revisions: readonly Revision[]): Promise<ByKey<EntityKey | undefined>> =>
  acrossRevisions(revisions, async (revision) => {
    const column = await reader.blob(revision, "container");
    return (ordinal) => {
      const container = column[ordinal] as number;
      return container < 0 ? undefined : entityKeyOf(revision.key, container);
    };
  });
