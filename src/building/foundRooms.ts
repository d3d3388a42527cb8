import { type EntityKey, entityKeyOf } from "../base/index.js";
import type { FactBasis } from "../model/index.js";
import type { Revision } from "../store/index.js";
import type { ByKey } from "./byKey.js";
import { keysByIdIn } from "./entityColumns.js";
import { outgoingIn } from "./linkColumns.js";
import type { Reader } from "./Reader.js";
import type { RoomsCell } from "./record/index.js";

/** A location that an element is in, and how that is known. */
export interface FoundPlace {
  location: EntityKey;
  basis: FactBasis;
}

/** What settling found for an element. */
export interface ElementRooms {
  /** Only where its container is in no room. */
  room?: FoundPlace;
  /** Those that it passes through or joins. */
  spaces: EntityKey[];
}

export type FoundRooms = ReadonlyMap<EntityKey, ElementRooms>;

/** The elements whose room a person set, each with that room, or with null where they said that it is in none. */
export type Moves = ReadonlyMap<EntityKey, EntityKey | null>;

export const roomsCellOf = ({ room, spaces }: ElementRooms): RoomsCell => [
  room?.location ?? null,
  room?.basis ?? null,
  spaces,
];

/** What `keyInView` does not know has gone since, and is left out. */
export async function loadFoundRooms(
  reader: Reader,
  current: readonly Revision[],
  keyInView: ByKey<EntityKey | undefined>,
): Promise<FoundRooms> {
  const rooms = new Map<EntityKey, ElementRooms>();
  for (const revision of current) {
    for (const [ordinal, [room, basis, spaces]] of await reader.columns.overrides(revision, "foundRooms")) {
      const [key, location] = [keyInView(entityKeyOf(revision.key, ordinal)), room && keyInView(room)];
      if (key)
        rooms.set(key, {
          room: location && basis ? { location, basis } : undefined,
          spaces: spaces.flatMap((space) => keyInView(space) ?? []),
        });
    }
  }
  return rooms;
}

/** A move to a room that none of the revisions holds waits until that id returns. */
export async function loadMoves(reader: Reader, revisions: readonly Revision[]): Promise<Moves> {
  const moves = new Map<EntityKey, EntityKey | null>();
  const [keyOf, partsOf, portsOf, holderOf] = await Promise.all([
    keysByIdIn(reader, revisions),
    outgoingIn(reader, revisions, "parts"),
    outgoingIn(reader, revisions, "ports"),
    outgoingIn(reader, revisions, "holder"),
  ]);
  for (const revision of revisions) {
    for (const [ordinal, id] of await reader.columns.overrides(revision, "room")) {
      const room = id === false ? null : keyOf(id);
      if (room !== undefined) moves.set(entityKeyOf(revision.key, ordinal), room);
    }
  }
  // A part goes with its whole, unless its file or a person puts it somewhere by itself.
  for (const [whole, room] of moves)
    for (const part of [...partsOf(whole), ...portsOf(whole)])
      if (!moves.has(part) && !holderOf(part).length) moves.set(part, room);
  return moves;
}
