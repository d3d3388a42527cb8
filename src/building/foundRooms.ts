import type { EntityKey } from "../base/index.js";
import type { FactBasis } from "../model/index.js";

/** A location that an element is in, and how that is known. */
export interface Lead {
  location: EntityKey;
  basis: FactBasis;
}

/** What settling found for an element. */
export interface ElementRooms {
  /** Only where its container is in no room. */
  room?: Lead;
  /** Those that it passes through or joins. */
  spaces: EntityKey[];
}

export type FoundRooms = ReadonlyMap<EntityKey, ElementRooms>;
